// Package release tests the two promises: a script written against the first
// release keeps its output and exit status, and a version 1 index opens, whole,
// forever. It also tests the Go package from another module.
//
// The files under testdata/golden are transcripts of that release, commit
// e42878f, and those under testdata/index are its indexes. To add a map or a
// command, list it in the tests and give them a binary of that commit:
//
//	go test ./test/release -record /path/to/l1sp
//
// That writes the transcripts again, but never an index or points that exist.
// The release leaves the table out only on large maps, so yard-no-table.bin is
// from a copy of it whose limit for the table was set to zero.
package release
