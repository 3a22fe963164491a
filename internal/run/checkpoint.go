package run

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"

	"hubd/internal/thesis"
	"hubd/islands"
)

// checkpointFormat is the version of the stored form.
const checkpointFormat = 1

// Checkpoint is a run between two steps.
type Checkpoint struct {
	Hash    string            `json:"hash"` // of the job and its data
	Seconds float64           `json:"seconds"`
	Trail   trail             `json:"trail"`
	Islands *islands.Snapshot `json:"islands,omitempty"`
	Thesis  *thesis.Snapshot  `json:"thesis,omitempty"`
}

func (r *runner) checkpoint() *Checkpoint {
	c := &Checkpoint{Hash: r.job.Hash, Seconds: r.elapsed().Seconds(), Trail: r.trail}
	switch search := r.engine.(type) {
	case *islands.Search:
		c.Islands = new(search.Snapshot())
	case *thesis.Search:
		c.Thesis = new(search.Snapshot())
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
	if stored.Format != checkpointFormat {
		return nil, fmt.Errorf("the checkpoint has format %d, and this hubd reads %d", stored.Format, checkpointFormat)
	}
	if stored.SHA256 != checksum(stored.State) {
		return nil, errors.New("the checkpoint is damaged: its checksum is wrong")
	}
	c := &Checkpoint{}
	return c, json.Unmarshal(stored.State, c)
}
