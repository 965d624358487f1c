# Writes the same small table as R and openxlsx save it. Run from this folder: Rscript make.R
clean <- data.frame(
  dose = c(0.5, 1.25, NA, 1200.75, -3, 8),
  count = c(12L, NA, 7L, 1500L, 0L, 3L),
  arm = c("low dose", "high", "low dose", NA, "high", "high"),
  note = c('said "no"', "a, b; c", "two\nlines", "Zoë", NA, "5'10\""),
  seen = c(TRUE, FALSE, NA, TRUE, TRUE, FALSE),
  visit = as.Date("2024-02-27") + 0:5
)
write.csv(clean, "clean.csv", row.names = FALSE)
write.csv(clean, "r-write-csv.csv")
write.csv2(clean, "r-write-csv2.csv", fileEncoding = "windows-1252")
write.table(clean, "r-write-table.txt")
write.table(clean, "r-write-table-tabs.txt", sep = "\t", col.names = NA, na = "")

book <- openxlsx::createWorkbook(creator = "")
openxlsx::addWorksheet(book, "About")
openxlsx::writeData(book, "About", "Made-up values")
openxlsx::addWorksheet(book, "Trial")
openxlsx::writeData(book, "Trial", "Table 1. Doses", startCol = 2)
openxlsx::writeData(book, "Trial", clean, startRow = 3, startCol = 2, keepNA = TRUE)
openxlsx::writeData(book, "Trial", "Source: made up", startRow = 11, startCol = 2)
openxlsx::saveWorkbook(book, "openxlsx.xlsx", overwrite = TRUE)
