package moments

import (
	"math"
	"slices"

	"gems/internal/linalg"
)

// Calibration corrects the probabilities of classes that come from taking a row's holes to be normal. Those are
// too timid, and lean to one side, when the holes are skewed or hide enough to tell the classes apart.
// A probability p becomes proportional to p^(1 + w Gain) exp(w Lean), where w is the row's [Doubt].
type Calibration struct {
	Gain float64 `json:"gain"`
	// Leans has a value for each class.
	Leans []float64 `json:"leans"`
}

// Doubt is the share of a logistic variable's variance that holes add to it, given the covariance of that many linear predictors.
func Doubt(covariance []float64, width int) float64 {
	variance := 0.0
	for c := range width {
		variance += max(covariance[c*width+c], 0) / float64(width)
	}
	return variance / (variance + math.Pi*math.Pi/3)
}

// Valid reports whether it is a calibration of that many classes.
func (c *Calibration) Valid(classes int) bool {
	const largest = 100
	return len(c.Leans) == classes && c.Gain >= -1 && c.Gain < largest && linalg.Dot(c.Leans, c.Leans) < largest*largest
}

// Corrected is the logarithm of a class's probability, up to a constant, given what it was.
func (c *Calibration) Corrected(class int, logChance, doubt float64) float64 {
	return logChance + doubt*(c.Gain*logChance+c.Leans[class])
}

// Apply corrects a row's probabilities in place. It returns the constant that [Calibration.Corrected] leaves in.
func (c *Calibration) Apply(chances []float64, doubt float64) (constant float64) {
	for class, chance := range chances {
		chances[class] = c.Corrected(class, logChance(chance), doubt)
	}
	top, sum := slices.Max(chances), 0.0
	for class, value := range chances {
		chances[class] = math.Exp(value - top)
		sum += chances[class]
	}
	linalg.Scale(1/sum, chances)
	return top + math.Log(sum)
}

// logChance stops where one less a probability has no digits left.
func logChance(chance float64) float64 { return math.Log(max(chance, 1e-14)) }

// Trial is a complete row's probabilities, and those that it is given when some of its values are hidden.
type Trial struct {
	Whole, Hidden []float64
	Doubt         float64
}

// Calibrate minimises the trials' cross-entropy, which is convex, by Newton's method. Each parameter has a standard normal prior.
func Calibrate(trials []Trial) *Calibration {
	const mostSteps, settled, longest = 30, 1e-12, 1
	classes := len(trials[0].Whole)
	size := classes + 1
	theta, chances, mean := make([]float64, size), make([]float64, classes), make([]float64, size)
	c := &Calibration{Leans: theta[:classes]}
	for range mostSteps {
		step, information := slices.Clone(theta), make([]float64, size*size)
		for a := range size {
			information[a*size+a] = 1
		}
		for _, t := range trials {
			copy(chances, t.Hidden)
			c.Apply(chances, t.Doubt)
			// A class's features are the doubt, at its own lean, and the doubt times its log probability.
			w, gain := t.Doubt, information[classes*size:]
			mean[classes] = 0
			for class, p := range chances {
				feature, gap := w*logChance(t.Hidden[class]), p-t.Whole[class]
				step[class], step[classes] = step[class]+gap*w, step[classes]+gap*feature
				mean[class], mean[classes] = p*w, mean[classes]+p*feature
				information[class*size+class] += p * w * w
				gain[class], gain[classes] = gain[class]+p*w*feature, gain[classes]+p*feature*feature
			}
			for a, value := range mean {
				linalg.Axpy(-value, mean[:a+1], information[a*size:])
			}
		}
		if !linalg.Cholesky(information, size) {
			break
		}
		linalg.Solve(information, size, step)
		squares := linalg.Dot(step, step)
		linalg.Axpy(-min(1, longest/math.Sqrt(squares)), step, theta)
		if c.Gain = max(theta[classes], -1); squares < settled {
			break
		}
	}
	return c
}
