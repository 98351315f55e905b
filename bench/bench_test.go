package main

import (
	"fmt"
	"testing"
	"time"
)

const benchBeans = 10_000

func repeat(b *testing.B, once func() error) {
	b.ReportAllocs()
	for b.Loop() {
		if err := once(); err != nil {
			b.Fatal(err)
		}
	}
}

func reportOwnTime(b *testing.B, once func() (time.Duration, error)) {
	var total time.Duration
	repeat(b, func() error {
		elapsed, err := once()
		total += elapsed
		return err
	})
	b.ReportMetric(float64(total.Nanoseconds())/float64(b.N), "ns/op")
}

func BenchmarkBoot(b *testing.B) {
	p, w := newProject(benchBeans, plain, ""), newWiring(benchBeans)
	b.Run("beanrun", func(b *testing.B) { repeat(b, p.boot) })
	b.Run("etree", func(b *testing.B) { repeat(b, p.parse) })
	b.Run("fx", func(b *testing.B) { repeat(b, w.bootFx) })
	b.Run("dig", func(b *testing.B) { repeat(b, w.bootDig) })
	b.Run("do", func(b *testing.B) { repeat(b, w.bootDo) })
}

func BenchmarkRefresh(b *testing.B) { reportOwnTime(b, newProject(benchBeans, plain, "").timeRefresh) }

func BenchmarkParallelStart(b *testing.B) { reportOwnTime(b, timeParallelStart) }

func BenchmarkLookup(b *testing.B) {
	all, err := bootAll(benchBeans)
	if err != nil {
		b.Fatal(err)
	}
	for _, row := range []struct {
		name string
		loop loop
	}{
		{"map", all.mapLookup("b7")}, {"name", all.get("b7")}, {"alias", all.get("seven")}, {"type", all.getByType}, {"do", all.doGet("b7")},
		{"prototype/setters", all.get("fresh")}, {"prototype/fields", all.prototypeWithFields}, {"prototype/do", all.doGet("fresh")},
	} {
		b.Run(row.name, func(b *testing.B) {
			b.ReportAllocs()
			if err := row.loop(b.N); err != nil {
				b.Fatal(err)
			}
		})
	}
}

func BenchmarkAdvice(b *testing.B) {
	_, proxy, err := bootProxy()
	if err != nil {
		b.Fatal(err)
	}
	for name, calls := range map[string]loop{"around": addAdvised(proxy), "none": addUnadvised(proxy)} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			if err := calls(b.N); err != nil {
				b.Fatal(err)
			}
		})
	}
}

func BenchmarkGrowth(b *testing.B) {
	for _, v := range variants {
		for _, n := range []int{benchBeans, 10 * benchBeans} {
			b.Run(fmt.Sprintf("%s/%d", v, n), func(b *testing.B) { repeat(b, newProject(n, v, "").boot) })
		}
	}
}
