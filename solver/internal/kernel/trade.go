package kernel

// A cluster's row of backbone links has these parts, each Trade.Stride long and indexed by the other cluster.
const (
	FlowOut    = iota // traffic to the other cluster
	FlowIn            // traffic from it
	UnitPrice         // of one module, or the link's length where there are several types
	ModuleCost        // what the link's modules cost now
	Band              // Mixes.Band of the length, where there are several types
	LengthOut         // distance to the other hub
	LengthIn          // distance from it
	RowParts
)

// Trade is node I going from cluster A to cluster B, and node J the other way.
type Trade struct {
	Rows    []float64 // for each cluster, RowParts parts
	Traffic []float64 // for each node, Stride flows out and Stride flows in; J may name a row of zeros
	Hubs    int
	Stride  int // a multiple of Lanes, at least Hubs; the lanes from Hubs on are 0

	I, J, A, B int
	Out, In    float64 // what the link from A to B gains
}

func (t *Trade) row(cluster int) []float64 { return t.Rows[cluster*RowParts*t.Stride:] }

func (t *Trade) node(i int) []float64 { return t.Traffic[i*2*t.Stride:] }

// inner returns the link from A to B, as a row that starts at it, and its flows after the trade.
func (t *Trade) inner() (link []float64, out, in float64) {
	link = t.Rows[t.A*RowParts*t.Stride+t.B:]
	return link, link[0] + t.Out, link[t.Stride] + t.In
}

// moveFlows changes the flows of the links from A and B to all other clusters, in the rows of A and B.
func (t *Trade) moveFlows() {
	rowA, rowB, nodeI, nodeJ := t.row(t.A), t.row(t.B), t.node(t.I), t.node(t.J)
	for c := range t.Hubs {
		if c != t.A && c != t.B {
			for _, at := range [...]int{c, t.Stride + c} {
				moved := nodeI[at] - nodeJ[at]
				rowA[at] -= moved
				rowB[at] += moved
			}
		}
	}
}

// finish sets the link from A to B, and copies the links of both clusters to the rows of their other ends.
func (t *Trade) finish(out, in, cost float64) {
	stride := t.Stride
	there, back := t.row(t.A)[t.B:], t.row(t.B)[t.A:]
	there[0], there[stride], there[ModuleCost*stride] = out, in, cost
	back[0], back[stride], back[ModuleCost*stride] = in, out, cost
	t.mirror()
}

func (t *Trade) plainMirror() {
	stride := t.Stride
	for _, own := range [...]int{t.A, t.B} {
		row := t.row(own)
		for c := range t.Hubs {
			other := t.row(c)[own:]
			other[0], other[stride], other[ModuleCost*stride] = row[stride+c], row[c], row[ModuleCost*stride+c]
		}
	}
}
