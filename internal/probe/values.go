package probe

// Values has a setter for each kind of value. Number and Big are as wide as Java's int and long, so
// that the same texts overflow.
type Values struct {
	probe
	inner *Values
}

// Inner returns what SetInner was given, for nested property paths.
func (v *Values) Inner() *Values { return v.inner }

// SetInner logs the call.
func (v *Values) SetInner(value *Values) {
	v.mustDo("setInner", value)
	v.inner = value
}

// SetText logs the call.
func (v *Values) SetText(value string) { v.mustDo("setText", value) }

// SetNumber logs the call.
func (v *Values) SetNumber(value int32) { v.mustDo("setNumber", value) }

// SetBig logs the call.
func (v *Values) SetBig(value int64) { v.mustDo("setBig", value) }

// SetRatio logs the call.
func (v *Values) SetRatio(value float64) { v.mustDo("setRatio", value) }

// SetFlag logs the call.
func (v *Values) SetFlag(value bool) { v.mustDo("setFlag", value) }

// SetTexts logs the call.
func (v *Values) SetTexts(value []string) { v.mustDo("setTexts", value) }

// SetNumbers logs the call.
func (v *Values) SetNumbers(value []int) { v.mustDo("setNumbers", value) }

// SetTable logs the call.
func (v *Values) SetTable(value map[string]int) { v.mustDo("setTable", value) }

// SetProps logs the call.
func (v *Values) SetProps(value map[string]string) { v.mustDo("setProps", value) }

// SetPartMap logs the call.
func (v *Values) SetPartMap(value map[string]Part) { v.mustDo("setPartMap", value) }

// SetAny logs the call.
func (v *Values) SetAny(value any) { v.mustDo("setAny", value) }

// SetURL logs the call.
func (v *Values) SetURL(value string) { v.mustDo("setURL", value) }

// SetXIndex logs the call.
func (v *Values) SetXIndex(value int) { v.mustDo("setXIndex", value) }
