// Package shrink learns how a network's partial correlations are distributed, from a noisy
// reading of each, and gives each its posterior mean. It sees only those readings.
package shrink
