package thesis

import (
	"container/list"
	"crypto/sha256"
	"encoding/binary"
)

type fitness struct{ cost, excess float64 }

type cacheKey [sha256.Size]byte

type cacheEntry struct {
	key cacheKey
	fitness
}

// cache holds the costs of the individuals used last. It changes no decision, so a checkpoint leaves it out.
type cache struct {
	size    int
	entries map[cacheKey]*list.Element
	order   list.List // the latest first
}

func keyOf(genes []int32) cacheKey {
	data, _ := binary.Append(nil, binary.LittleEndian, genes)
	return sha256.Sum256(data)
}

func (c *cache) get(genes []int32) (fitness, bool) {
	element, found := c.entries[keyOf(genes)]
	if !found {
		return fitness{}, false
	}
	c.order.MoveToFront(element)
	return element.Value.(cacheEntry).fitness, true
}

func (c *cache) put(genes []int32, f fitness) {
	if c.entries == nil {
		c.entries = map[cacheKey]*list.Element{}
	}
	key := keyOf(genes)
	if c.entries[key] = c.order.PushFront(cacheEntry{key, f}); c.order.Len() > c.size {
		delete(c.entries, c.order.Remove(c.order.Back()).(cacheEntry).key)
	}
}
