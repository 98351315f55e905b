// Package xmlconfig reads Spring-style XML bean files into definitions. It knows no Go type and
// builds nothing.
//
// A [Reader] understands the beans vocabulary and the p, c, util, context, aop, tx and go namespaces;
// a [NamespaceHandler] adds another. It follows imports, leaves out the <beans> of inactive profiles,
// applies each file's defaults, and registers the definitions in document order. It does not merge
// parents or resolve the placeholders in values: those are the factory's work.
//
// Nothing is fetched: no schema, DTD, external entity or URL. Every mistake in a file is reported,
// as a [beans.Error] with its position. The file docs/bean-files.md is the reference of the format.
package xmlconfig
