//go:build !amd64 || purego

package kernel

func (s *Stairs) outerDelta(t *Trade) float64 { return s.plainOuterDelta(t) }

func (s *Stairs) applyOuter(t *Trade) { s.plainApplyOuter(t) }

func (m ramped) outerDelta(t *Trade) float64 { return m.plainOuterDelta(t) }

func (m ramped) applyOuter(t *Trade) (priced bool) { return m.plainApplyOuter(t) }

func (t *Trade) mirror() { t.plainMirror() }

func dot(node, lengths []float64, hubs, stride int) float64 {
	return plainDot(node, lengths, hubs, stride)
}

func transfer(traffic []float64, flows []Exchange, nodes []int32, stride, from, to int) {
	plainTransfer(traffic, flows, nodes, stride, from, to)
}

func addRowStart(_, _ []float32, _ float32) (done int) { return 0 }

func lowerStart(_, _ []float64, _ float64) (done int) { return 0 }

func (*Origin) sumStart(*laneSums) (done int) { return 0 }
