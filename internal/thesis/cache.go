package thesis

import (
	"crypto/sha256"
	"encoding/binary"

	"github.com/hashicorp/golang-lru/v2/simplelru"
)

// cache holds the fitness of the individuals used last. It changes no decision, so a snapshot leaves it out.
type cache = simplelru.LRU[cacheKey, fitness]

type cacheKey [sha256.Size]byte

func newCache(size int) *cache {
	c, _ := simplelru.NewLRU[cacheKey, fitness](max(size, 1), nil) // it fails only on a size below 1
	return c
}

func keyOf(genes []int32) cacheKey {
	data, _ := binary.Append(nil, binary.LittleEndian, genes)
	return sha256.Sum256(data)
}
