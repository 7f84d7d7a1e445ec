package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// An index is a map as one binary has built it.
type index struct {
	tool, path string
	build      cost // zero if the index was kept from an earlier run
	info       struct {
		Engine string     `json:"engine"`
		Bytes  float64    `json:"bytes"`
		Extent [4]float64 `json:"extent"`
	}
}

// command returns the command that asks the index, on all threads.
func (ix *index) command(verb string, args ...string) command {
	return append(command{ix.tool, verb, ix.path}, args...)
}

func (ix *index) oneThread(verb string, args ...string) command {
	return append(ix.command(verb, args...), "--threads", "1")
}

// ours and released return an index of m, by the binary under test and by the
// last release. Each is built once.
func (b *bench) ours(m *benchMap) *index     { return b.index(b.tool, m, false) }
func (b *bench) released(m *benchMap) *index { return b.index(b.release, m, false) }

// timedBuild returns an index that was built in this run, on all threads.
// The reporting flags must not change the index.
func (b *bench) timedBuild(m *benchMap, reporting ...string) *index {
	return b.index(b.tool, m, true, reporting...)
}

func (b *bench) index(tool string, m *benchMap, timed bool, reporting ...string) *index {
	if b.err != nil {
		return &index{}
	}
	path := b.readyPath(tool, m)
	if _, err := os.Stat(path); err != nil || timed {
		path = b.keptPath(tool, m)
	}
	ix, known := b.indexes[path]
	if known && (!timed || ix.build.Seconds > 0) {
		return ix
	}
	ix = &index{tool: tool, path: path}
	if _, err := os.Stat(path); err != nil || timed {
		runs := b.runs
		if !timed {
			runs = 1
		}
		ix.build = b.fastest(runs, append(buildCommand(tool, m, path), reporting...))[0]
	}
	if info := b.output(ix.command("info", "--json")...); b.check(json.Unmarshal([]byte(info), &ix.info)) {
		b.indexes[path] = ix
	}
	return ix
}

func buildCommand(tool string, m *benchMap, output string) command {
	return slices.Concat(command{tool, "build", m.path, "-o", output}, m.flags)
}

// readyPath is where the user may put an index of m, which is then taken on trust.
func (b *bench) readyPath(tool string, m *benchMap) string {
	if tool != b.tool {
		return filepath.Join(b.keep, m.name+".release.idx")
	}
	return filepath.Join(b.keep, m.name+".idx")
}

// keptPath names a program's index of m by all that decides its content.
func (b *bench) keptPath(program string, m *benchMap) string {
	return filepath.Join(b.keep, digest(fmt.Append(nil, b.digestOf(program), b.digestOf(m.path), m.flags))+".idx")
}

func (b *bench) digestOf(path string) string {
	if b.digests[path] == "" && b.err == nil {
		if content := b.readFile(path); b.err == nil {
			b.digests[path] = digest(content)
		}
	}
	return b.digests[path]
}

func digest(content []byte) string { return fmt.Sprintf("%.8x", sha256.Sum256(content)) }
