package xmlconfig_test

import (
	"errors"
	"fmt"
	"testing/fstest"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

func ExampleReader() {
	classpath := fstest.MapFS{"app.xml": {Data: []byte(`<beans>
  <bean id="shop" class="service.Shop" p:dao-ref="dao"/>
  <beans profile="dev"><bean id="dao" class="dao.Memory"/></beans>
  <beans profile="!dev"><bean id="dao" class="dao.SQL"/></beans>
</beans>`)}}

	factory := support.NewFactory(nil)
	reader := xmlconfig.NewReader(factory,
		xmlconfig.WithClasspath(classpath),
		xmlconfig.WithEnvironment(beans.Environment{Profiles: []string{"dev"}}))
	if err := reader.Read("app.xml"); err != nil {
		fmt.Println(err)
	}
	for _, name := range factory.DefinitionNames() {
		definition := factory.Definition(name)
		fmt.Println(name, definition.Class, definition.Pos)
	}
	// Output:
	// shop service.Shop app.xml:2:3
	// dao dao.Memory app.xml:3:24
}

// Every mistake in a file is reported at once.
func ExampleReader_Read() {
	classpath := fstest.MapFS{"app.xml": {Data: []byte(`<beans>
  <bean id="shop" klass="service.Shop">
    <property name="dao"/>
  </bean>
</beans>`)}}

	err := xmlconfig.NewReader(support.NewFactory(nil), xmlconfig.WithClasspath(classpath)).Read("app.xml")
	fmt.Println(errors.Is(err, beans.ErrBadDefinition))
	fmt.Println(err)
	// Output:
	// true
	// app.xml:2:3: bean "shop": unknown attribute "klass" on <bean>
	//     did you mean "class"?
	// app.xml:3:5: bean "shop": property "dao" has no value
	//     give it "value", "ref" or a value element
}

func ExampleWithWarnings() {
	classpath := fstest.MapFS{
		"app.xml":  {Data: []byte(`<beans><bean id="dao" class="dao.SQL"/></beans>`)},
		"test.xml": {Data: []byte(`<beans><bean id="dao" class="dao.Memory"/></beans>`)},
	}
	reader := xmlconfig.NewReader(support.NewFactory(nil),
		xmlconfig.WithClasspath(classpath),
		xmlconfig.WithWarnings(func(warning *beans.Error) { fmt.Println(warning) }))
	if err := reader.Read("app.xml", "test.xml"); err != nil {
		fmt.Println(err)
	}
	// Output: test.xml:1:8: bean "dao": overrides the definition at app.xml:1:8
}

// webHandler reads <web:server id="..." port="..."/>.
type webHandler struct{ xmlconfig.BaseHandler }

func (webHandler) ReadDefinition(element xmlconfig.Element) error {
	if element.Name() != "server" {
		return fmt.Errorf("unknown element <%s>", element.Name())
	}
	element.CheckAttributes("id", "port")
	port, ok := element.Attribute("port")
	if !ok {
		return errors.New("a server needs a port")
	}
	definition := &beans.Definition{Class: "net/http.Server"}
	definition.SetProperty("addr", beans.Text{Value: ":" + port, Pos: element.Position()})
	for _, child := range element.Children() {
		definition.SetProperty("handler", child.Value())
	}
	id, _ := element.Attribute("id")
	element.Register(id, definition)
	return nil
}

func ExampleNamespaceHandler() {
	classpath := fstest.MapFS{"app.xml": {Data: []byte(`<beans xmlns:web="urn:example:web">
  <web:server id="api" port="8080"><ref bean="routes"/></web:server>
  <web:server id="admin"/>
</beans>`)}}

	factory := support.NewFactory(nil)
	reader := xmlconfig.NewReader(factory,
		xmlconfig.WithClasspath(classpath),
		xmlconfig.WithNamespace("urn:example:web", webHandler{}))
	fmt.Println(reader.Read("app.xml"))
	api := factory.Definition("api")
	fmt.Println(api.Class, api.Properties[0].Value.(beans.Text).Value, api.Properties[1].Value.(beans.Ref).Name)
	// Output:
	// app.xml:3:3: bean "admin": a server needs a port
	// net/http.Server :8080 routes
}
