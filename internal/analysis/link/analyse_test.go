package link

import (
	"io/fs"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

func TestAResultHasThePlacesInGo(t *testing.T) {
	source := Source{Files: []string{"app.xml"}, Classpath: []fs.FS{fstest.MapFS{"app.xml": {Data: []byte(`<beans>
		<bean id="list" class="container/list.List" init-method="init"/>
		<bean id="element" class="container/list.Element"><property name="value" ref="list"/></bean>
	</beans>`)}}}}
	request, err := Gather(t.Context(), source)
	require.NoError(t, err)
	classes, _, err := Linker{Dir: t.TempDir()}.Describe(t.Context(), request)
	require.NoError(t, err)
	result := Types{Classes: classes}.Analyse(t.Context(), analysis.Source{Files: source.Files, Classpath: source.Classpath})
	require.Empty(t, result.Findings)

	list := result.Bean("list")
	for name, decl := range map[string]*typedesc.Decl{
		"List": typedesc.DeclOf(list.Type), "New": list.Maker.Func.Decl, "Init": list.Init[0].Decl,
		"Value": result.Bean("element").Properties[0].Path[0].Field.Decl,
	} {
		require.NotNil(t, decl, name)
		assert.Equal(t, "container/list."+name, decl.PkgPath+"."+decl.Name)
		assert.Equal(t, "list.go", filepath.Base(decl.File))
		assert.Positive(t, decl.Line)
	}
}
