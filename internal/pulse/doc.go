// Package pulse keeps a long fit reporting its progress, and listening for cancellation.
package pulse
