package run

import (
	"crypto/sha256"
	"encoding"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"

	"hubd/internal/thesis"
	"hubd/islands"
)

// checkpointFormat is the version of the stored form. Format 1 lacks the proof and the study, and is read as it is.
const checkpointFormat = 2

// Checkpoint is a run between two steps.
type Checkpoint struct {
	Hash    string            `json:"hash"` // of the job and its data
	Seconds float64           `json:"seconds"`
	Trail   trail             `json:"trail"`
	Islands *islands.Snapshot `json:"islands,omitempty"`
	Thesis  *thesis.Snapshot  `json:"thesis,omitempty"`
	Proof   *savedProof       `json:"proof,omitempty"`
	Study   *Study            `json:"study,omitempty"` // the other fields are then those of the scenario at hand, if it has begun
}

// Study is the runs of a study that have ended.
type Study struct {
	Hash  string    `json:"hash"` // of the job and all its scenarios' data
	Ended []Finding `json:"ended"`
}

type savedProof struct {
	proofState
	Prover lazyBytes `json:"prover"`
}

// lazyBytes is a snapshot that is marshalled only if its checkpoint is stored.
type lazyBytes struct {
	source encoding.BinaryMarshaler
	data   []byte
}

func (b lazyBytes) MarshalJSON() (text []byte, err error) {
	if b.source != nil {
		if b.data, err = b.source.MarshalBinary(); err != nil {
			return nil, err
		}
	}
	return json.Marshal(b.data)
}

func (b *lazyBytes) UnmarshalJSON(text []byte) error { return json.Unmarshal(text, &b.data) }

func (r *runner) checkpoint() *Checkpoint {
	c := &Checkpoint{Hash: r.job.Hash, Seconds: r.elapsed().Seconds(), Trail: r.trail}
	switch search := r.engine.(type) {
	case *islands.Search:
		c.Islands = new(search.Snapshot())
	case *thesis.Search:
		c.Thesis = new(search.Snapshot())
	}
	c.Proof = &savedProof{proofState: r.proof.proofState}
	if r.proof.prover != nil {
		c.Proof.Prover.source = r.proof.prover.Snapshot()
	}
	return c
}

// envelope is the stored form: the checkpoint under a version and a checksum.
type envelope struct {
	Format int             `json:"format"`
	SHA256 string          `json:"sha256"`
	State  json.RawMessage `json:"state"`
}

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// Encode returns the stored form.
func (c *Checkpoint) Encode() ([]byte, error) {
	state, err := json.Marshal(c)
	if err != nil {
		return nil, err
	}
	return json.Marshal(envelope{checkpointFormat, checksum(state), state})
}

// DecodeCheckpoint reads the stored form, and refuses a damaged one.
func DecodeCheckpoint(data []byte) (*Checkpoint, error) {
	var stored envelope
	if err := json.Unmarshal(data, &stored); err != nil {
		return nil, fmt.Errorf("the checkpoint is damaged: %w", err)
	}
	if stored.Format < 1 || stored.Format > checkpointFormat {
		return nil, fmt.Errorf("the checkpoint has format %d, and this hubd reads up to %d", stored.Format, checkpointFormat)
	}
	if stored.SHA256 != checksum(stored.State) {
		return nil, errors.New("the checkpoint is damaged: its checksum is wrong")
	}
	c := &Checkpoint{}
	return c, json.Unmarshal(stored.State, c)
}
