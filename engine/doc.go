// Package engine holds the GEMS loop (Xu, Shang, Tang, Shan and Tian, arXiv
// 2106.10983) and what every model shares: typed columns, information criteria,
// options, warnings, errors and progress.
//
// GEMS alternates an expectation step with a model-selection step that lowers
// the criterion. Implement [Model] and call [Run] to use it on a new model.
package engine
