package main

// growth is how many times more the large workload takes than the small one.
type growth struct {
	variant                              variant
	time, parseTime, memory, parseMemory float64
}

// costs has, for each round, what one run of a contender took at one size.
type costs struct{ nanoseconds, bytes []float64 }

// measureGrowth lets the two sizes take turns. Only one workload is in memory at a time: the large
// file would raise the collector's goal so far that a small boot never met it.
func (r *run) measureGrowth() error {
	for _, v := range variants {
		var boot, parse [2]costs
		for range min(r.rounds, 5) {
			for i, size := range [2]struct{ beans, runs int }{{r.beans, min(r.rounds, 5)}, {10 * r.beans, 1}} {
				p := newProject(size.beans, v, "")
				if err := boot[i].add(size.runs, p.boot); err != nil {
					return err
				}
				if err := parse[i].add(size.runs, p.parse); err != nil {
					return err
				}
			}
		}
		r.growths = append(r.growths, growth{
			variant: v,
			time:    medianRatio(boot[1].nanoseconds, boot[0].nanoseconds), parseTime: medianRatio(parse[1].nanoseconds, parse[0].nanoseconds),
			memory: medianRatio(boot[1].bytes, boot[0].bytes), parseMemory: medianRatio(parse[1].bytes, parse[0].bytes),
		})
	}
	return nil
}

// add measures one round. The run that counts the bytes also gets the heap its pages, which would
// otherwise be charged to whichever contender came first.
func (c *costs) add(runs int, work func() error) error {
	bytes, _, err := allocated(work)
	if err != nil {
		return err
	}
	total := 0.0
	for range runs {
		elapsed, err := timed(work)
		if err != nil {
			return err
		}
		total += float64(elapsed)
	}
	c.nanoseconds, c.bytes = append(c.nanoseconds, total/float64(runs)), append(c.bytes, bytes)
	return nil
}
