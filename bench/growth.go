package main

// growth is how many times more the large workload takes than the small one.
type growth struct {
	variant                              variant
	time, parseTime, memory, parseMemory float64
}

// measureGrowth compares, round by round, ten boots of the small size with one of the large, so that
// both see as much of the machine's moods.
func (r *run) measureGrowth() error {
	for _, v := range variants {
		small, large := newProject(r.beans, v, ""), newProject(10*r.beans, v, "")
		var bytes [4]float64
		var trials [4]trial
		for i, work := range [4]func() error{small.boot, large.boot, small.parse, large.parse} {
			var err error
			if bytes[i], _, err = allocated(work); err != nil {
				return err
			}
			if trials[i] = nanoseconds(work); i%2 == 0 {
				trials[i] = meanOf(min(10, r.rounds), trials[i])
			}
		}
		times, err := takeTurns(min(r.rounds, 7), trials[:]...)
		if err != nil {
			return err
		}
		r.growths = append(r.growths, growth{v, medianRatio(times[1], times[0]), medianRatio(times[3], times[2]), bytes[1] / bytes[0], bytes[3] / bytes[2]})
	}
	return nil
}

func meanOf(n int, each trial) trial {
	return func() (float64, error) {
		sum := 0.0
		for range n {
			figure, err := each()
			if err != nil {
				return 0, err
			}
			sum += figure
		}
		return sum / float64(n), nil
	}
}
