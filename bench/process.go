package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// springFigures is what spring/timings prints.
type springFigures struct {
	ProcessMS   float64 `json:"process_ms"`
	ProcessMiB  float64 `json:"process_mib"`
	BootMS      float64 `json:"boot_ms"`
	GetNS       float64 `json:"get_ns"`
	PrototypeNS float64 `json:"prototype_ns"`
}

func (r *run) measureProcesses() (err error) {
	scratch, err := os.MkdirTemp("", "beanrun-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	in := func(name string) string { return filepath.Join(scratch, name) }
	xml := workload(r.beans, plain, "")
	err = errors.Join(
		os.WriteFile(in("spring.xml"), xml, 0o600),
		os.WriteFile(in("large.xml"), forLinker(xml), 0o600),
		os.WriteFile(in("small.xml"), forLinker(workload(10, plain, "")), 0o600),
		command("go", "build", "-o", in("beanrun.exe"), "github.com/beanrun/beanrun/cmd/beanrun")(),
	)
	if err == nil {
		err = command(in("beanrun.exe"), "build", in("large.xml"), "-o", in("app.exe"))()
	}
	if err != nil {
		return err
	}
	var peaks []float64
	err = race(r.rounds,
		entrant{&r.process, nanoseconds(func() error {
			state, _, err := execute(in("app.exe"), "run", in("large.xml"))
			peaks = append(peaks, peakMiB(state))
			return err
		})},
		entrant{&r.secondRun, nanoseconds(command(in("beanrun.exe"), "run", in("small.xml")))},
		entrant{&r.secondToolRun, nanoseconds(command("go", "tool", "beanrun", "run", in("small.xml")))},
		entrant{&r.toolStart, nanoseconds(command("go", "tool", "beanrun", "version"))},
		entrant{&r.goRun, nanoseconds(command("go", "run", "./hello"))})
	if err != nil {
		return err
	}
	r.processMiB = median(peaks)
	r.measureSpring(in("spring.xml"))
	return nil
}

// forLinker gives a workload's class the name by which beanrun finds it.
func forLinker(xml []byte) []byte {
	return bytes.ReplaceAll(xml, []byte(`"bench.Item"`), []byte(`"bench.item.Item"`))
}

// measureSpring says why, if Spring cannot be measured.
func (r *run) measureSpring(file string) {
	if r.quick {
		r.springNote = "Spring is not measured in a quick run."
		return
	}
	_, out, err := execute("python3", filepath.Join("spring", "timings"), file)
	if err == nil {
		err = json.Unmarshal(out, &r.spring)
	}
	if err != nil {
		r.springNote = "Spring was not measured: " + strings.Join(strings.Fields(err.Error()), " ")
		return
	}
	r.springNote = "Spring is the one on SPRING_CLASSPATH."
	if _, set := os.LookupEnv("SPRING_CLASSPATH"); !set {
		_, version, _ := execute("dpkg-query", "--show", "--showformat=${Version}", "libspring-context-java")
		r.springNote = fmt.Sprintf("Spring is Debian's %s.", version)
	}
}

func command(name string, args ...string) func() error {
	return func() error {
		_, _, err := execute(name, args...)
		return err
	}
}

func execute(name string, args ...string) (*os.ProcessState, []byte, error) {
	cmd := exec.Command(name, args...)
	var messages bytes.Buffer
	cmd.Stderr = &messages
	out, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", filepath.Base(name), err, &messages)
	}
	return cmd.ProcessState, out, err
}
