// Package testtable simulates normal tables with holes, and compares numbers. Only tests import it.
package testtable
