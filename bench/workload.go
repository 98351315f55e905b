package main

import (
	"bytes"
	"fmt"
)

// variant is a form of the workload.
type variant string

const (
	plain        variant = "plain"
	autowired    variant = "autowiring by type"
	dependsOn    variant = "depends-on chains"
	aliases      variant = "aliases"
	placeholders variant = "placeholders"
)

var variants = []variant{plain, autowired, dependsOn, aliases, placeholders}

const header = `<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd">
`

// freshIndex is the bean whose shape the prototype has.
const freshIndex = 7

// workload returns a bean file of n singletons and the prototype "fresh". The plain variant is what
// spring/workload prints. Extra is put before the closing tag.
func workload(n int, v variant, extra string) []byte {
	out := bytes.NewBufferString(header)
	switch v {
	case autowired:
		out.WriteString(`  <bean id="config" class="bench.Config"/>` + "\n")
	case placeholders:
		out.WriteString(`  <context:property-placeholder xmlns:context="http://www.springframework.org/schema/context" location="workload.properties"/>` + "\n")
	}
	for i := range n {
		writeSingleton(out, i, n, v)
	}
	if v != autowired {
		writeBean(out, "fresh", "bench.Item", ` scope="prototype"`, "item 7", "b", freshIndex)
	}
	out.WriteString(extra + "</beans>\n")
	return out.Bytes()
}

func writeSingleton(out *bytes.Buffer, i, n int, v variant) {
	id, class, attributes, text, refPrefix := fmt.Sprintf("b%d", i), "bench.Item", "", fmt.Sprintf("item %d", i), "b"
	switch v {
	case autowired:
		if class = "bench.Wired"; i > 0 {
			attributes = ` autowire="byType"`
		}
	case dependsOn:
		// Five chains, each of a fifth of the beans and entered at the end that needs all the others.
		// The beans have no references, which would lead back into the chain.
		if next := i + 1; next%(n/5) != 0 {
			attributes = fmt.Sprintf(` depends-on="b%d"`, next)
		}
		writeBean(out, id, class, attributes, text, "", i)
		return
	case aliases:
		attributes, refPrefix = fmt.Sprintf(` name="x%d,y%d"`, i, i), "z"
		fmt.Fprintf(out, "  <alias name=\"x%d\" alias=\"z%d\"/>\n", i, i)
	case placeholders:
		text = fmt.Sprintf("${name.%d}", i)
	}
	writeBean(out, id, class, attributes, text, refPrefix, i)
}

// writeBean leaves the references out if refPrefix is empty.
func writeBean(out *bytes.Buffer, id, class, attributes, text, refPrefix string, i int) {
	fmt.Fprintf(out, "  <bean id=%q class=%q init-method=\"init\"%s>\n", id, class, attributes)
	fmt.Fprintf(out, "    <property name=\"name\" value=%q/>\n    <property name=\"size\" value=\"%d\"/>\n", text, i)
	if i > 0 && refPrefix != "" {
		fmt.Fprintf(out, "    <property name=\"left\" ref=\"%s%d\"/>\n    <property name=\"right\" ref=\"%s%d\"/>\n", refPrefix, i/2, refPrefix, i/3)
	}
	out.WriteString("  </bean>\n")
}

func workloadProperties(n int) []byte {
	var out bytes.Buffer
	for i := range n {
		fmt.Fprintf(&out, "name.%d=item %d\n", i, i)
	}
	return out.Bytes()
}

// lookupBeans are added to the workload for the rows that look beans up.
func lookupBeans() string {
	out := bytes.NewBufferString(`  <alias name="b7" alias="seven"/>` + "\n" + `  <bean id="config" class="bench.Config"/>` + "\n")
	writeBean(out, "freshFields", "bench.Plain", ` scope="prototype"`, "item 7", "b", freshIndex)
	return out.String()
}

// layeredWorkload has beans that each need two of the layer before.
func layeredWorkload(layers, width int) []byte {
	out := bytes.NewBufferString("<beans>\n")
	for layer := range layers {
		for i := range width {
			fmt.Fprintf(out, `  <bean id="s%d-%d" class="bench.Sleeper" init-method="init"`, layer, i)
			if layer > 0 {
				fmt.Fprintf(out, ` depends-on="s%d-%d,s%d-%d"`, layer-1, i, layer-1, (i+1)%width)
			}
			out.WriteString("/>\n")
		}
	}
	out.WriteString("</beans>\n")
	return out.Bytes()
}
