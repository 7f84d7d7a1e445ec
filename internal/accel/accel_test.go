package accel

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAnAcceleratorIsMadeOnceWhenRepaid(t *testing.T) {
	set, made := NewSet(None), 0
	a := Add(set, Faces, 10, func() *int { made++; return &made })
	assert.Nil(t, a.For(9))
	assert.Equal(t, None, set.Ran())
	assert.NotNil(t, a.For(1))
	assert.NotNil(t, a.For(100))
	assert.Equal(t, 1, made)
	assert.Equal(t, Of(Faces), set.Ran())
}

func TestAnAcceleratorThatIsOffIsNeverMade(t *testing.T) {
	set := NewSet(Of(Faces, Rulers))
	a := Add(set, Faces, 0, func() *int { return new(int) })
	require.NoError(t, set.Prepare(t.Context()))
	assert.Nil(t, a.For(1))
	assert.False(t, set.Use(Rulers))
	assert.True(t, set.Local().Use(Buckets))
	assert.Equal(t, Of(Buckets), set.Ran())
}

func TestPrepareMakesWhatItsAcceleratorsAdd(t *testing.T) {
	set := NewSet(None)
	AddAction(set, Faces, 1000, func() { AddAction(set, ArcFlags, 1000, func() {}) })
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, set.Prepare(ended), context.Canceled)
	assert.Equal(t, None, set.Ran())
	require.NoError(t, set.Prepare(t.Context()))
	assert.Equal(t, Of(Faces, ArcFlags), set.Ran())
}

func TestParse(t *testing.T) {
	for text, want := range map[string]IDs{"": None, "all": All, All.String(): All, "faces, monotone": Of(Faces, Monotone)} {
		got, err := Parse(text)
		require.NoError(t, err)
		assert.Equal(t, want, got, text)
	}
	_, err := Parse("faces,fases")
	assert.ErrorContains(t, err, `L1SP_OFF names "fases"`)
}
