// Package release tests the two promises: a script written against a release keeps
// its output and exit status, and an index that a release wrote opens, whole,
// forever. It also tests the Go package from another module.
//
// Each release has a folder under testdata, named by its commit. There golden has
// its transcripts, and index its indexes. To add a map or a command, list it with
// the release and give the tests a binary from `make build` at that commit:
//
//	go test ./test/release -run Releases/269571d -record /path/to/l1sp
//
// That writes the transcripts again, but never an index or points that exist.
// Two layouts come only with large maps, so their indexes are from copies of the
// release with one limit set to zero: yard-no-table.bin has trees without the table,
// and dungeon-path-labels.bin has labels for paths beside its trees.
//
// The folder api has the exported names of the last release, which `make api` holds
// the public packages against.
package release
