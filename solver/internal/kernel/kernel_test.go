package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"hubd/solver/link"
)

const longest = 50

func numbers[T float32 | float64](r *rand.Rand, count int) []T {
	list := make([]T, count)
	for at := range list {
		list[at] = T(r.Float64())
	}
	return list
}

// pricer is Stairs or Mixes, and what they should charge for a link.
type pricer struct {
	delta, outerDelta, plainOuterDelta func(*Trade) float64
	apply, plainApplyOuter             func(*Trade)
	band                               func(length float64) float64
	cost                               func(out, in, price float64) float64
}

func stairsPricer(s *Stairs) pricer {
	return pricer{s.Delta, s.outerDelta, s.plainOuterDelta, s.Apply, s.plainApplyOuter, func(float64) float64 { return 0 },
		func(out, in, price float64) float64 { return price * s.Count(out, in) }}
}

func mixesPricer(maxLoad, ramp float64, capacities ...float64) pricer {
	var modules []link.Module
	for at, capacity := range capacities {
		modules = append(modules, link.Module{Capacity: capacity, Cost: 90 + 100*float64(at*at), CostPerDistance: 3 * math.Sqrt(capacity)})
	}
	s := SoftMixes{NewMixes(link.NewFleet(modules), maxLoad, longest), ramp}
	m := s.ramped()
	p := pricer{s.Delta, m.outerDelta, m.plainOuterDelta, s.Apply, func(t *Trade) { m.plainApplyOuter(t); m.priceOuter(t) }, s.Band,
		func(out, in, length float64) float64 { return s.LinkCost(max(out, in), length, s.Band(length)) }}
	if ramp == 0 {
		p.delta, p.apply = s.Mixes.Delta, s.Mixes.Apply
		p.cost = func(out, in, length float64) float64 { return s.Cost(max(out, in), length) }
	}
	return p
}

func TestSoftMixesPayForAStepOverTheRamp(t *testing.T) {
	fleet := link.NewFleet([]link.Module{{Capacity: 10, Cost: 100}, {Capacity: 30, Cost: 160}})
	s := SoftMixes{NewMixes(fleet, 100, longest), 4}
	for load, want := range map[float64]float64{0: 0, 1: 100, 10: 100, 11: 115, 14: 160, 21: 160, 32: 210, 35: 260} {
		if got := s.LinkCost(load, 1, s.Band(1)); math.Abs(got-want) > 1e-5 {
			t.Errorf("a load of %v costs %v, want %v", load, got, want)
		}
	}
}

// randomTrade has whole flows, many of them 0, so that loads often fill their modules exactly.
func randomTrade(r *rand.Rand, hubs int, p pricer) *Trade {
	stride, a := (hubs/Lanes+1)*Lanes, r.IntN(hubs)
	t := &Trade{Rows: make([]float64, hubs*RowParts*stride), Traffic: make([]float64, 4*stride), Hubs: hubs, Stride: stride,
		I: 1, A: a, B: (a + 1 + r.IntN(hubs-1)) % hubs, Out: float64(r.IntN(9)), In: float64(r.IntN(9))}
	flow := func(most int) float64 { return float64(r.IntN(most) * r.IntN(2)) }
	for at := range t.Traffic {
		if at%stride < hubs {
			t.Traffic[at] = flow(30)
		}
	}
	for from := range hubs {
		for to := range from {
			out, in, price := 30+flow(200), 30+flow(200), longest*r.Float64()
			for part, value := range []float64{out, in, price, p.cost(out, in, price), p.band(price)} {
				t.row(from)[part*stride+to], t.row(to)[part*stride+from] = value, value
			}
			t.row(to)[from], t.row(to)[stride+from] = in, out
		}
	}
	return t
}

// checkedCost adds the links up, each of which must agree with its price and with its other end.
func checkedCost(t *testing.T, trade *Trade, p pricer) (total float64) {
	stride := trade.Stride
	for from := range trade.Hubs {
		for to := range from {
			there, back := trade.row(from)[to:], trade.row(to)[from:]
			cost, want := there[ModuleCost*stride], p.cost(there[0], there[stride], there[UnitPrice*stride])
			if !(math.Abs(cost-want) <= 1e-12*want) || there[0] != back[stride] || there[stride] != back[0] || cost != back[ModuleCost*stride] {
				t.Fatalf("the link from %d to %d costs %v, want %v at both ends", from, to, cost, want)
			}
			total += cost
		}
	}
	return total
}

func TestTradesGiveThePlainBitsAndChangeTheCostByTheirDelta(t *testing.T) {
	pricers := map[string]pricer{
		"sharp": stairsPricer(&Stairs{0.25, math.MaxFloat64, 0, 0}), "soft": stairsPricer(&Stairs{0.125, 6, 0.1, 1}),
		"ramp": stairsPricer(&Stairs{0.07, 1, 0.3, 1}), "no modules": stairsPricer(&Stairs{}), "mixes": mixesPricer(400, 0, 15, 50, 120),
		"soft mixes":  mixesPricer(400, 12, 15, 50, 120),
		"short table": mixesPricer(200, 3, 7, 30), "no table": mixesPricer(400, 0, 10*math.Pi, 10*math.E),
	}
	for name, p := range pricers {
		for form := range forms {
			r := rand.New(rand.NewPCG(1, 2))
			for range 100 {
				trade := randomTrade(r, 2+r.IntN(16), p)
				got, want := p.outerDelta(trade), p.plainOuterDelta(trade)
				if got != want && !(name == "short table" && math.IsNaN(got)) {
					t.Fatalf("%s, %s: the delta is %v, want %v", name, form, got, want)
				}
				before, delta, plain := checkedCost(t, trade, p), p.delta(trade), *trade
				plain.Rows = slices.Clone(trade.Rows)
				p.apply(trade)
				if after := checkedCost(t, trade, p); !(math.Abs(before+delta-after) <= 1e-12*before) {
					t.Fatalf("%s, %s: a delta of %v takes %v to %v", name, form, delta, before, after)
				}
				_, out, in := plain.inner()
				p.plainApplyOuter(&plain)
				plain.finish(out, in, trade.row(trade.A)[ModuleCost*trade.Stride+trade.B])
				plain.plainMirror()
				if !slices.Equal(trade.Rows, plain.Rows) {
					t.Fatalf("%s, %s: the rows differ", name, form)
				}
			}
		}
	}
}

func TestLoopsOverRowsGiveThePlainBits(t *testing.T) {
	for form := range forms {
		r := rand.New(rand.NewPCG(1, 2))
		for n := range 70 {
			check := func(loop string, same bool) {
				if !same {
					t.Fatalf("%s: %s differs on %d columns", form, loop, n)
				}
			}
			row := func() []float64 { return numbers[float64](r, n+1)[1:] } // not aligned
			o, sum := Origin{row(), row(), row(), row(), r.Float64() / 3, r.Float64() / 3}, laneSums{}
			o.plainSum(&sum, 0)
			check("Origin.Cost", o.Cost() == sum.total())

			costs := slices.Clone(o.Unit)
			Lower(o.Unit, o.Onward, o.ToHub)
			plainLower(costs, o.Onward, o.ToHub)
			check("Lower", slices.Equal(costs, o.Unit))

			sums, added := numbers[float32](r, n), numbers[float32](r, n)
			plainSums := slices.Clone(sums)
			AddRow(sums, added, 1.7)
			plainAddRow(plainSums, added, 1.7)
			check("AddRow", slices.Equal(sums, plainSums))

			trade := randomTrade(r, 2+n, stairsPricer(&Stairs{}))
			lengths := numbers[float64](r, 2*trade.Stride)
			check("Dot", Dot(trade.Traffic, lengths, trade.Hubs, trade.Stride) == plainDot(trade.Traffic, lengths, trade.Hubs, trade.Stride))

			traffic, flows := slices.Clone(trade.Traffic), []Exchange{{1.5, 2.25}, {r.Float64(), r.Float64()}}
			Transfer(trade.Traffic, flows, []int32{1, 0}, trade.Stride, trade.A, trade.B)
			plainTransfer(traffic, flows, []int32{1, 0}, trade.Stride, trade.A, trade.B)
			check("Transfer", slices.Equal(traffic, trade.Traffic))
		}
	}
}

// sideBySide times the plain form of a loop, and then each other one.
func sideBySide(b *testing.B, plain, chosen func()) {
	run := func(form string, loop func()) {
		b.Run(form, func(b *testing.B) {
			for b.Loop() {
				loop()
			}
		})
	}
	run("plain", plain)
	for form := range forms {
		run(form, chosen)
	}
}

func benchmarkDelta(b *testing.B, p pricer) {
	t := randomTrade(rand.New(rand.NewPCG(1, 2)), 30, p)
	sideBySide(b, func() { p.plainOuterDelta(t) }, func() { p.outerDelta(t) })
}

func BenchmarkStairsDelta(b *testing.B) { benchmarkDelta(b, stairsPricer(&Stairs{0.1, 6, 0.1, 1})) }

func BenchmarkMixesDelta(b *testing.B) { benchmarkDelta(b, mixesPricer(400, 0, 15, 50, 120)) }

func BenchmarkSoftMixesDelta(b *testing.B) { benchmarkDelta(b, mixesPricer(400, 5, 15, 50, 120)) }

func BenchmarkAddRow(b *testing.B) {
	sums, row := make([]float32, 400), numbers[float32](rand.New(rand.NewPCG(1, 2)), 400)
	sideBySide(b, func() { plainAddRow(sums, row, 0.5) }, func() { AddRow(sums, row, 0.5) })
}

func BenchmarkOriginCost(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 2))
	o := Origin{numbers[float64](r, 400), numbers[float64](r, 400), numbers[float64](r, 400), numbers[float64](r, 400), 0.2, 0.3}
	sideBySide(b, func() { o.plainSum(&laneSums{}, 0) }, func() { o.Cost() })
}
