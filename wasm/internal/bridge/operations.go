package bridge

var operations = map[string]operation{
	"ggm":       fitNetwork,
	"glm":       fitRegression,
	"predict":   predict,
	"impute":    impute,
	"resample":  fitReplicate,
	"summarise": summarise,
}
