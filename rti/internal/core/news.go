package core

import (
	"bytes"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
)

// news gathers callbacks about single attributes, and merges those that differ in nothing else.
type news []newsItem

type newsItem struct {
	to      *federate
	message wire.Message
}

func (n *news) add(to *federate, m wire.Message, attribute uint32) {
	for i := range slices.Backward(*n) {
		if item := &(*n)[i]; item.to == to && alike(&item.message, &m) {
			item.message.Handles = append(item.message.Handles, attribute)
			return
		}
	}
	m.Handles = []uint32{attribute}
	*n = append(*n, newsItem{to, m})
}

func alike(a, b *wire.Message) bool {
	return a.Op == b.Op && a.Flags == b.Flags && a.Federate == b.Federate && a.Text == b.Text && bytes.Equal(a.Tag, b.Tag)
}

func (n news) tell() {
	for _, item := range n {
		item.to.tell(item.message)
	}
}
