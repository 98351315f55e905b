package specimen

// Generated code can name none of these types.
type (
	grade   uint8
	word    string
	words   []string
	option  func(*builder)
	builder struct {
		Grade  grade
		Word   word
		Words  words
		Grades map[word]grade
		Marks  map[grade]bool
		Pair   [2]grade
		Others []*builder
		Copies []builder
		ByName map[string]*builder
	}
)

func Builder(options ...option) *builder {
	b := new(builder)
	for _, apply := range options {
		apply(b)
	}
	return b
}

func BuilderValue() builder             { return builder{Word: "value"} }
func Graded(g grade) option             { return func(b *builder) { b.Grade += g } }
func (b *builder) With(w word) *builder { return &builder{Grade: b.Grade, Word: b.Word + w} }

func Gather(all []*builder, byName map[string]*builder) *Config { return Told(all, byName) }
