package beans_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"log"
	"strings"
	"testing/fstest"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

type Books interface{ Titles() []string }

type Shelf struct {
	Holds []string
	Place image.Point
}

func (s *Shelf) Titles() []string { return s.Holds }

type Shop struct {
	books    Books
	pageSize int
}

func NewShop(books Books, pageSize int) (*Shop, error) {
	if pageSize < 1 {
		return nil, errors.New("a page must hold a book")
	}
	return &Shop{books, pageSize}, nil
}

func (s *Shop) FirstPage() []string { return s.books.Titles()[:s.pageSize] }

// load boots a bean file that is given as text.
func load(types *beans.TypeRegistry, xml string) (*appctx.Context, error) {
	files := fstest.MapFS{"shop.xml": {Data: []byte(xml)}}
	return appctx.Load(context.Background(), types, "shop.xml", appctx.WithClasspath(files))
}

func ExampleRegister() {
	types := beans.NewTypeRegistry()
	beans.Register[strings.Builder](types, beans.Named("java.lang.StringBuilder"))

	app, err := load(types, `<beans>
		<bean id="byImportPath" class="strings.Builder"/>
		<bean id="byEnding" class="com.example.strings.Builder"/>
		<bean id="byName" class="java.lang.StringBuilder"/>
	</beans>`)
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range []string{"byImportPath", "byEnding", "byName"} {
		fmt.Println(app.BeanType(name))
	}
	// Output:
	// *strings.Builder <nil>
	// *strings.Builder <nil>
	// *strings.Builder <nil>
}

func ExampleConstructor() {
	types := beans.NewTypeRegistry()
	beans.Register[Shelf](types, beans.Named("Shelf"))
	beans.Register[Shop](types, beans.Named("Shop"), beans.Constructor(NewShop, "books", "pageSize"))

	app, err := load(types, `<beans>
		<bean id="shelf" class="Shelf"><property name="holds" value="Emma, Dracula, Ulysses"/></bean>
		<bean id="shop" class="Shop">
			<constructor-arg name="pageSize" value="2"/>
			<constructor-arg name="books" ref="shelf"/>
		</bean>
	</beans>`)
	if err != nil {
		log.Fatal(err)
	}
	shop, err := beans.Get[*Shop](app, "shop")
	fmt.Println(shop.FirstPage(), err)
	// Output: [Emma Dracula] <nil>
}

func ExampleRegisterFunc() {
	types := beans.NewTypeRegistry()
	beans.RegisterFunc(types, "strings.NewReplacer", strings.NewReplacer)

	app, err := load(types, `<beans>
		<bean id="spelling" class="strings" factory-method="NewReplacer">
			<constructor-arg value="color"/>
			<constructor-arg value="colour"/>
		</bean>
	</beans>`)
	if err != nil {
		log.Fatal(err)
	}
	spelling, err := beans.Get[*strings.Replacer](app, "spelling")
	fmt.Println(spelling.Replace("a colorful cover"), err)
	// Output: a colourful cover <nil>
}

func ExampleRegisterConverter() {
	types := beans.NewTypeRegistry()
	beans.Register[Shelf](types, beans.Named("Shelf"))
	beans.RegisterConverter(types, func(text string) (p image.Point, err error) {
		_, err = fmt.Sscanf(text, "aisle %d, row %d", &p.X, &p.Y)
		return p, err
	})

	app, err := load(types, `<beans><bean id="shelf" class="Shelf"><property name="place" value="aisle 3, row 7"/></bean></beans>`)
	if err != nil {
		log.Fatal(err)
	}
	shelf, err := beans.Get[*Shelf](app, "shelf")
	fmt.Println(shelf.Place, err)
	// Output: (3,7) <nil>
}

func ExampleGet() {
	types := beans.NewTypeRegistry()
	beans.Register[Shelf](types, beans.Named("Shelf"))
	app, err := load(types, `<beans><bean id="shelf" class="Shelf"><property name="holds" value="Emma"/></bean></beans>`)
	if err != nil {
		log.Fatal(err)
	}

	books, err := beans.Get[Books](app, "shelf")
	fmt.Println(books.Titles(), err)
	_, err = beans.Get[*Shop](app, "shelf")
	fmt.Println(err)
	// Output:
	// [Emma] <nil>
	// shop.xml:1:8: bean "shelf": it is a *beans_test.Shelf, not a *beans_test.Shop
}

func ExampleGetByType() {
	types := beans.NewTypeRegistry()
	beans.Register[Shelf](types, beans.Named("Shelf"))
	app, err := load(types, `<beans>
		<bean class="Shelf"><property name="holds" value="Emma"/></bean>
		<bean class="Shelf" primary="true"><property name="holds" value="Dracula"/></bean>
	</beans>`)
	if err != nil {
		log.Fatal(err)
	}

	books, err := beans.GetByType[Books](app)
	fmt.Println(books.Titles(), err)
	// Output: [Dracula] <nil>
}

func ExampleError() {
	types := beans.NewTypeRegistry()
	beans.Register[Shelf](types, beans.Named("Shelf"))
	beans.Register[Shop](types, beans.Named("Shop"), beans.Constructor(NewShop, "books", "pageSize"))

	_, err := load(types, `<beans>
  <bean id="shop" class="Shop"><constructor-arg ref="shelf"/><constructor-arg value="2"/></bean>
  <bean id="shelf" class="Shelf">
    <property name="hold" value="Emma"/>
  </bean>
</beans>`)
	fmt.Println(err)
	fmt.Println(errors.Is(err, beans.ErrNoSuchProperty))
	if failure, ok := errors.AsType[*beans.Error](err); ok {
		fmt.Println(failure.Pos.Line, failure.Bean, failure.Chain)
	}
	// Output:
	// shop.xml:4:5: bean "shelf": *beans_test.Shelf has no property "hold"
	//     did you mean "holds"?
	//     needed by: shop -> shelf
	// true
	// 4 shelf [shop shelf]
}
