package graph

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/advice"
)

// Advised is a method of a bean, with its advice in words, outermost first.
type Advised struct {
	Method string   `json:"method"`
	Advice []string `json:"advice"`
}

// DescribeAdvice puts a bean's advice into words, without the names that came from a secret's key.
func DescribeAdvice(plan []advice.Method, secretNames []string) (all []Advised) {
	for _, method := range plan {
		described := Advised{Method: method.Name}
		for _, link := range method.Links {
			described.Advice = append(described.Advice, redact.Passwords(redact.Scrub(link.String(), secretNames)))
		}
		all = append(all, described)
	}
	return all
}

// AddAdvice gives a node its advice, and an edge for each piece of that, which names the methods.
// Find returns the node of a bean.
func (g *Graph) AddAdvice(node int, plan []advice.Method, secretNames []string, find func(name string) (int, bool)) {
	g.Nodes[node].Advice = DescribeAdvice(plan, secretNames)
	var pieces []*advice.Advisor
	methods := map[*advice.Advisor][]string{}
	for _, method := range plan {
		for _, link := range method.Links {
			if !slices.Contains(pieces, link.Advisor) {
				pieces = append(pieces, link.Advisor)
			}
			methods[link.Advisor] = append(methods[link.Advisor], method.Name)
		}
	}
	for _, a := range pieces {
		if to, ok := find(a.Bean); ok && to != node {
			member := string(a.Kind) + " on " + strings.Join(methods[a], ", ")
			g.Edges = append(g.Edges, Edge{From: node, To: to, Kind: kindAdvice, Member: member, Pos: a.Pos})
		}
	}
}
