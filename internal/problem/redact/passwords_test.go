package redact_test

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/problem/redact"
)

func TestSecretsAreFoundAsByTheirPatterns(t *testing.T) {
	const words = `password|passwd|passphrase|pwd|secret|token|credential|(?:api|private|access|signing|encryption|master)[-_. ]?key`
	key := regexp.MustCompile(`(?i)` + words + `|(^|[-_.])pass$`)
	beforeAt := []*regexp.Regexp{
		regexp.MustCompile(`(://[^/\s:@"]*:)(?:[^\s/"]+|[^\s@"]*[^\s@"\d][^\s@"/]*/[^\s@"]*)(@)`),
		regexp.MustCompile(`([\w.-]+:)[^\s"/][^\s"]*(@(?:tcp|unix)\(|@/)`),
		regexp.MustCompile(`(jdbc:oracle:\w+:[^/\s"]+/)[^\s@"]+(@)`),
	}
	pair := regexp.MustCompile(`(?i)((?:` + words + `)\w*=)(?:(')[^']+(')|(\\?")[^\s"][^"]*?(\\?")|\{[^}]*\}|[^\s&;"'<]+)`)
	pieces := strings.Split(`://|://u:|:|/|@|@|@tcp(|@unix(|jdbc:oracle:|jdbc:oracle:thin:|u|é|80| |"|"|\|'|=|{|}|&|-|_|.|Token|pwd=|pwd=|pass|API|encryption|key|key=`, "|")
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		text := ""
		for range 1 + random.IntN(12) {
			text += pieces[random.IntN(len(pieces))]
		}
		want := text
		for _, pattern := range beforeAt {
			want = pattern.ReplaceAllString(want, "${1}"+redact.Hidden+"${2}")
		}
		want = pair.ReplaceAllString(want, "${1}${2}${4}"+redact.Hidden+"${3}${5}")
		require.Equal(t, want, redact.Passwords(text), text)
		require.Equal(t, key.MatchString(text), redact.IsSecret(text), text)
	}
}
