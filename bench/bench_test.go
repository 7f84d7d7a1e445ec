package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
)

func TestMapsAreFoundWithTheirFlags(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(folder, "town"), 0o755))
	for name, text := range map[string]string{"arena2.map": "", "town/domain.geojson.gz": "larger", "town/flags": "--obstacles\n"} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644))
	}
	load := func(s settings) *bench {
		b := newBench(t.Context(), s, t.TempDir())
		b.loadMaps()
		return b
	}
	b := load(settings{mapFolder: folder})
	require.NoError(t, b.err)
	require.Len(t, b.maps, 2)
	assert.True(t, b.maps[0].isGrid())
	assert.Equal(t, "town", b.maps[1].name)
	assert.Equal(t, []string{"--obstacles"}, b.maps[1].flags)
	assert.Equal(t, b.maps[:1], b.pick("arena2", "Aurora"))
	assert.Len(t, load(settings{mapFolder: folder, only: "town"}).pick("Aurora"), 1, "other maps stand in")

	assert.ErrorContains(t, load(settings{mapFolder: folder, only: "town,city"}).err, `"city"`)
	assert.ErrorContains(t, load(settings{mapFolder: t.TempDir()}).err, "holds no")
}

func TestGraphOfAGrid(t *testing.T) {
	free := freeCells([]byte("type octile\r\nheight 2\r\nwidth 4\r\nmap\r\n.@.T\r\n@WSG\r\n"))
	assert.Equal(t, []string{"0.5 0.5", "2.5 0.5", "2.5 1.5", "3.5 1.5"}, spell("%d.5 %d.5", free))
	assert.Equal(t, free[1:], largestPart(free))
	assert.Equal(t, "p sp 3 4\na 1 2 1\na 2 3 1\na 2 1 1\na 3 2 1\n", string(cellGraph(free[1:])))
}

func TestAMissedTargetIsCounted(t *testing.T) {
	var b bench
	assert.Equal(t, "2.5 (at least 2)", b.atLeast(2.5, 2))
	assert.Equal(t, "2.5", b.atMost(2.5, 0))
	assert.Equal(t, missing, b.atLeast(over(0, 3), 2))
	assert.Zero(t, b.missed)
	assert.Equal(t, "**2.5 (not at most 2)**", b.atMost(2.5, 2))
	assert.Equal(t, 1, b.missed)
}

func TestAConversationTimesOnlyItsSecondPart(t *testing.T) {
	talk := newConversation([][]byte{[]byte("a\n"), []byte("b\n")}, [][]byte{[]byte("c\n")})
	_, err := io.ReadFull(talk, make([]byte, 4))
	require.NoError(t, err)
	_, err = io.WriteString(talk, "1\n")
	require.NoError(t, err)
	assert.Zero(t, talk.start)
	_, err = talk.ReadFrom(strings.NewReader("2\n"))
	require.NoError(t, err)
	assert.NotZero(t, talk.start)
	rest, err := io.ReadAll(talk)
	require.NoError(t, err)
	assert.Equal(t, "c\n", string(rest))
}

func TestALaunchedCommandHasItsAcceleratorsOff(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("sh is not installed")
	}
	t.Setenv(accel.Variable, "all")
	report := filepath.Join(t.TempDir(), "cost.json")
	sees := func(off accel.IDs, value string) error {
		c := command{"sh", "-c", `test "$L1SP_OFF" = "$0"`, value}.without(off)
		return launch(append([]string{report}, c...))
	}
	require.NoError(t, sees(accel.Of(accel.Faces), "faces"))
	require.NoError(t, sees(accel.None, ""))
	require.Error(t, sees(accel.None, "all"))
}
