// Package community divides a weighted graph into groups of nodes that are joined more among themselves than
// to the rest, by the Louvain method (Blondel, Guillaume, Lambiotte and Lefebvre, 2008).
//
// It raises the modularity, the sum over groups of w/m - (d/2m)², where w is the weight within a group, d its
// nodes' total degree and m the weight of the graph. It draws no random numbers. gonum's version does, and
// would bring its graph packages into the download.
package community
