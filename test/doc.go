// Package test holds seeded property tests that build indexes and query them
// through the packages' public API, on both engines, with every method, and with all
// accelerators on and all off. Package oracle supplies the right answers.
//
// A failure is shrunk to a small map before it is reported. L1SP_SOAK=50
// runs fifty times as many seeds.
package test
