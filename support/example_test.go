package support_test

import (
	"context"
	"fmt"
	"log"
	"testing/fstest"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

type Printer struct{ Model string }

func (p *Printer) AfterPropertiesSet() { fmt.Println(p.Model, "warms up") }
func (p *Printer) Close() error        { fmt.Println(p.Model, "cools down"); return nil }

// A bare factory builds only what it is asked for.
func ExampleNewFactory() {
	files := fstest.MapFS{"office.xml": {Data: []byte(`
		<beans>
		  <bean id="laser" class="Printer"><property name="model" value="L1"/></bean>
		  <bean id="inkjet" class="Printer"><property name="model" value="J2"/></bean>
		</beans>`)}}
	types := beans.NewTypeRegistry()
	beans.Register[Printer](types, beans.Named("Printer"))

	factory := support.NewFactory(types)
	if err := xmlconfig.NewReader(factory, xmlconfig.WithClasspath(files)).Read("office.xml"); err != nil {
		log.Fatal(err)
	}
	printer, err := beans.Get[*Printer](factory, "inkjet")
	fmt.Println(printer.Model, err)
	fmt.Println(factory.Close())
	// Output:
	// J2 warms up
	// J2 <nil>
	// J2 cools down
	// <nil>
}

// A definition that is made in code needs no registered class if it has a supplier.
func ExampleFactory_RegisterDefinition() {
	factory := support.NewFactory(nil)
	err := factory.RegisterDefinition("printer", &beans.Definition{
		Supplier:   func(context.Context) (any, error) { return new(Printer), nil },
		Properties: []beans.Property{{Name: "model", Value: beans.Text{Value: "L1"}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	if err := factory.PreInstantiateSingletons(context.Background()); err != nil {
		log.Fatal(err)
	}
	fmt.Println(factory.Close())
	// Output:
	// L1 warms up
	// L1 cools down
	// <nil>
}

type Inspector struct{}

func (Inspector) PostProcessAfterInit(_ context.Context, bean any, name string) (any, error) {
	fmt.Printf("%s is a %T\n", name, bean)
	return bean, nil
}

func ExampleFactory_AddPostProcessor() {
	factory := support.NewFactory(nil)
	if err := factory.AddPostProcessor(Inspector{}); err != nil {
		log.Fatal(err)
	}
	if err := factory.RegisterDefinition("names", &beans.Definition{Class: "java.util.ArrayList"}); err != nil {
		log.Fatal(err)
	}
	if _, err := factory.GetBean("names"); err != nil {
		log.Fatal(err)
	}
	// Output: names is a []interface {}
}
