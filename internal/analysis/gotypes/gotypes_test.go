package gotypes_test

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/analysis/gotypes"
	"github.com/beanrun/beanrun/internal/analysis/gotypes/testdata/zoo"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// bothZoos returns the fields of zoo.All as go/types and as reflect describe them.
func bothZoos(t *testing.T) (static, linked []typedesc.Field) {
	t.Helper()
	all := typedesc.For[zoo.All]()
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "testdata/zoo/zoo.go", nil, 0)
	require.NoError(t, err)
	pkg, err := (&types.Config{Importer: importer.ForCompiler(fset, "source", nil)}).Check(all.PkgPath(), fset, []*ast.File{file}, nil)
	require.NoError(t, err)
	static = new(gotypes.Universe).Of(pkg.Scope().Lookup("All").Type()).Fields()
	require.Len(t, static, len(all.Fields()))
	return static, all.Fields()
}

func facts(t typedesc.Type) []string {
	list := []string{t.Kind().String(), t.Name(), t.PkgPath(), t.String(), t.Pointer().String()}
	switch t.Kind() {
	case reflect.Struct:
		for _, f := range t.Fields() {
			list = append(list, fmt.Sprint(f))
		}
	case reflect.Func:
		list = append(list, fmt.Sprint(t.Signature()))
	case reflect.Map:
		list = append(list, t.Key().String(), t.Elem().String())
	case reflect.Array:
		list = append(list, fmt.Sprint(t.Len(), t.Elem()))
	case reflect.Pointer, reflect.Slice, reflect.Chan:
		list = append(list, t.Elem().String())
	}
	for _, m := range t.Methods() {
		byName, ok := t.Method(m.Name)
		list = append(list, fmt.Sprint(m, byName, ok))
	}
	return list
}

func TestDescriptionsAgreeWithReflect(t *testing.T) {
	static, linked := bothZoos(t)
	for i, field := range linked {
		assert.Equal(t, facts(field.Type), facts(static[i].Type), field.Name)
	}
}

func TestAssignabilityAgreesAcrossSources(t *testing.T) {
	static, linked := bothZoos(t)
	for i, from := range linked {
		for j, to := range linked {
			want, pair := from.Type.AssignableTo(to.Type), from.Name+" to "+to.Name
			assert.Equal(t, want, static[i].Type.AssignableTo(static[j].Type), pair)
			assert.Equal(t, want, static[i].Type.AssignableTo(to.Type), pair+", reflected")
			if to.Name != "Sealed" || want { // reflect cannot tell that a type of the same package lacks seal
				assert.Equal(t, want, from.Type.AssignableTo(static[j].Type), "reflected "+pair)
			}
		}
	}
}

func TestEqualityIsTypeIdentity(t *testing.T) {
	static, _ := bothZoos(t)
	byName := map[string]typedesc.Type{}
	for _, field := range static {
		byName[field.Name] = field.Type
	}
	assert.True(t, byName["Pointer"] == byName["Node"].Pointer(), "an alias is its target")
	assert.True(t, byName["Map"].Elem() == byName["Index"].Elem())
	assert.True(t, byName["Strings"] == typedesc.For[[]string](), "predeclared types are reflect's")
	assert.False(t, byName["Strings"] == byName["Names"])
	assert.True(t, typedesc.IsAny(byName["Any"]))
	assert.False(t, typedesc.IsAny(byName["Sealed"]))
}
