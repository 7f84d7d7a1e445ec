package maps

import (
	"testing"
)

const (
	header = "type octile\nheight 2\nwidth 3\nmap\n"
	ell    = "0 0,3 0,3 1,1 1,1 2,0 2"
)

var goodGrids = []good{
	{header + "...\n.@@\n", ell, ""},
	{header + "GS.\n.TW", ell, ""},
	{"# level 1\nType Octile \nWIDTH\t3\nheight  2\n\nmap\n... \n\n.O@\t\n\n", ell, ""},
	{"height 2\nwidth 3\nmap\n...\n.@@\n", ell, ""},
	{"type tile\nheight 2\nwidth 3\nmap\n...\n.@@\n", ell, ""},
	{header + "...\n.#x\n", ell, `f:6:2: the cell "#" is none of ".GS@OTW"`},
	{header + ".@@\n@.@\n", "0 0,1 0,1 1,0 1 | 1 1,2 1,2 2,1 2", ""},
	{header + "@.@\n.@@\n", "1 0,2 0,2 1,1 1 | 0 1,1 1,1 2,0 2", ""},
}

var badGrids = []bad{
	{header + "...\n", "f:6:1: the grid ends after 1 of its 2 rows"},
	{header + "...\n..\n", "f:6:3: the length of the row is 2, but the width is 3"},
	{header + "....\n...\n", "f:5:4: the length of the row is 4, but the width is 3"},
	{header + "...\n...\n...\n", "f:7:1: the grid goes on after its 2 rows"},
	{header + ". . .\n...\n", `f:5:2: found " ", want a cell`},
	{header + "..█\n...\n", `f:5:3: found "█", want a cell`},
	{header + "@@@\nTTT\n", "f:5:1: the grid has no free cell"},
	{"type octile\nheight 2\nwidth 3\n...\n...\n", `f:4:1: found "...", want the next line of the header`},
	{"type octile\nheight 2\nheight 3\n", `f:3:1: found "height 3", want the next line of the header`},
	{"type octile\nheight 2\nmap\n", "f:3:1: the header lacks the height or the width"},
	{"type octile\nheight -2\n", `f:2:1: the height is "-2"`},
	{"type octile\nwidth 2.5\n", `f:2:1: the width is "2.5"`},
	{"type hex\nheight 2\n", "f:1:1: the grid is hexagonal"},
	{"type octile\nheight 99999999999999999999\n", `f:2:1: the height "99999999999999999999" is above the limit`},
	{"type octile\nheight 100000\nwidth 100000\nmap\n", "f:4:1: 100000 by 100000 cells are more than the limit"},
	{"type octile\nheight 10000\nwidth 10000\nmap\n.\n", "f:5:2: the length of the row is 1, but the width is 10000"},
}

func TestGrid(t *testing.T) {
	checkGood(t, Grid, goodGrids)
	checkBad(t, badGrids)
}

func FuzzGrid(f *testing.F) { fuzz(f, goodGrids, badGrids) }
