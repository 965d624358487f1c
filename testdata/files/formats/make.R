# The table as CSV and JSON, and as haven and foreign write it for SPSS and Stata.
library(haven)
set.seed(1)
n <- 40
holed <- function(x) replace(x, sample(n, 4), NA)
answers <- c("Not me", "Hard to say", "Bit like me", "Très moi")
code <- holed(sample(4, n, TRUE))
age <- holed(sample(18:90, n))
survey <- data.frame(
  answer = answers[code],
  age_in_years = age,
  dose = holed(round(rnorm(n, 0, 500), 2)),
  arm = holed(sample(c("low dose", "Zoë & <co>", "高い"), n, TRUE)),
  visit = holed(as.Date("2020-01-01") + 9 * (1:n)),
  # Long enough to span several of SPSS's segments, and together several of Excel's records.
  story = paste0(1:n, strrep(c(" and so on", " und Grüße", " 次に"), 45), ".")
)
write.csv(survey, "survey.csv", row.names = FALSE, na = "")
jsonlite::write_json(survey, "survey.json", na = "null", digits = NA)

labels <- setNames(1:4, answers)
describe <- "How like you is this?"
spss <- survey
spss$answer <- labelled_spss(replace(code, is.na(code), 9L), c(labels, Refused = 9L), na_values = 9L, label = describe)
spss$age_in_years <- labelled_spss(replace(age, is.na(age), c(997L, 998L, 999L, NA)), na_range = c(990, Inf))
write_sav(spss, "haven.sav", compress = "none")
write_sav(spss, "haven-compressed.sav", compress = "byte")
write_sav(spss, "haven.zsav", compress = "zsav")

stata <- survey
stata$answer <- labelled(replace(as.double(code), is.na(code), tagged_na("r")), c(labels, Refused = tagged_na("r")), label = describe)
for (version in 13:15) write_dta(stata, sprintf("haven-%d.dta", version), version = version, strl_threshold = if (version == 13) 2045 else 100)
for (version in c(8, 12)) write_dta(stata[1:5], sprintf("haven-%d.dta", version), version = version)
write_sav(data.frame(type = factor(c(1, 2, 3, 5, 6))), "haven-factor.sav")
survey$answer <- factor(survey$answer, answers)
suppressWarnings(foreign::write.dta(survey[1:3], "foreign-7.dta"))
