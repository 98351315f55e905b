package report

import (
	"time"

	"github.com/beanrun/beanrun/internal/problem/redact"
)

// model is the page's data; page/data.js has the same types. Beans are referred to by their index.
type model struct {
	Beans        []beanView    `json:"beans"`
	Edges        []edgeView    `json:"edges"`
	Spans        []spanView    `json:"spans"`
	OmittedSpans int           `json:"omittedSpans"`
	Failures     []failureView `json:"failures"`
	CriticalPath []int         `json:"criticalPath"`
	CriticalTime micros        `json:"criticalTime"`
	Lanes        int           `json:"lanes"`
	Duration     micros        `json:"duration"`
}

type beanView struct {
	Name        string      `json:"name"`
	State       state       `json:"state"`
	Aliases     []string    `json:"aliases,omitempty"`
	Traits      []string    `json:"traits,omitempty"`
	Class       string      `json:"class,omitempty"`
	Type        string      `json:"type,omitempty"`
	FactoryType string      `json:"factoryType,omitempty"`
	Label       string      `json:"label,omitempty"` // its type or class, short enough for the graph
	Position    string      `json:"position,omitempty"`
	Advice      []string    `json:"advice,omitempty"` // a line for each method
	XML         string      `json:"xml,omitempty"`
	Cycle       bool        `json:"cycle,omitempty"`
	Instances   int         `json:"instances,omitempty"`
	Own         micros      `json:"own"`
	Stages      []stageView `json:"stages,omitempty"`
}

type state string

const (
	built   state = "built"
	unbuilt state = "unbuilt"
	failed  state = "failed"
	blocked state = "blocked" // it was begun, and gave up because another bean failed
	missing state = "missing"
)

type stageView struct {
	Name string `json:"name"`
	Time micros `json:"time"`
}

type edgeView struct {
	From  int    `json:"from"`
	To    int    `json:"to"`
	Kind  string `json:"kind"`
	Label string `json:"label"`
	Cycle bool   `json:"cycle,omitempty"`
}

type spanView struct {
	Bean   int         `json:"bean"`
	Kind   string      `json:"kind"`
	Lane   int         `json:"lane"`
	Depth  int         `json:"depth"`
	Start  micros      `json:"start"`
	End    micros      `json:"end"`
	Own    [][2]micros `json:"own"`
	Failed bool        `json:"failed,omitempty"`
}

type failureView struct {
	Text string `json:"text"`
	Bean int    `json:"bean"` // -1 for none
}

type micros float64

func toMicros(d time.Duration) micros { return micros(d) / micros(time.Microsecond) }

// shown makes a name or a line fit to be shown. The page needs no markup escaped.
func shown(text string) string { return redact.Plain(redact.Passwords(text)) }

func allShown(texts []string) []string {
	var all []string
	for _, text := range texts {
		all = append(all, shown(text))
	}
	return all
}
