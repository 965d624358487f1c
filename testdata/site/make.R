# The first 600 people of psych's bfi, as SPSS holds a questionnaire: labelled codes, and 9 for no answer.
library(haven)
bfi <- read.csv("../data/bfi.csv")[1:600, ]
answers <- paste(c("Very", "Moderately", "Slightly", "Slightly", "Moderately", "Very"), rep(c("inaccurate", "accurate"), each = 3))
for (item in names(bfi)[1:25]) {
  codes <- replace(bfi[[item]], is.na(bfi[[item]]), 9L)
  wording <- as.character(psychTools::bfi.dictionary[item, "Item"])
  bfi[[item]] <- labelled_spss(codes, c(setNames(1:6, answers), "No answer" = 9L), na_values = 9L, label = wording)
}
bfi$gender <- labelled(bfi$gender, c(Male = 1L, Female = 2L))
schooling <- c("At high school", "Finished high school", "Some college", "College graduate", "Graduate degree")
bfi$education <- labelled(bfi$education, setNames(1:5, schooling))
bfi$age <- NULL
write_sav(cbind(id = 1:600, bfi), "personality.sav")
