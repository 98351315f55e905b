version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - usestdlibvars
  settings:
    # Imports run down this list: each area denies those above it. docs/architecture.md has the picture.
    depguard:
      rules:
        runner:
          files: ["${config-path}/runner/**", "!$test"]
          deny: [&probe {pkg: github.com/beanrun/beanrun/internal/probe}]
        cli:
          files: ["${config-path}/internal/cli/**", "!$test"]
          deny: [*probe, &runner {pkg: github.com/beanrun/beanrun/runner}]
        view:
          files: ["${config-path}/internal/view/**", "!$test"]
          deny: [*probe, *runner, &cli {pkg: github.com/beanrun/beanrun/internal/cli}]
        graph:
          files: ["${config-path}/internal/view/graph/**", "!$test"]
          deny: [&context {pkg: github.com/beanrun/beanrun/context}, &support {pkg: github.com/beanrun/beanrun/support}]
        context:
          files: ["${config-path}/context/**", "!$test"]
          deny: [*probe, *runner, *cli, &view {pkg: github.com/beanrun/beanrun/internal/view}]
        analysis:
          files: ["${config-path}/internal/analysis/**", "!$test"]
          deny: [*probe, *runner, *cli, *view, *context, *support]
        support:
          files: ["${config-path}/support/**", "!$test"]
          deny: [*probe, *runner, *cli, *view, *context, &analysis {pkg: github.com/beanrun/beanrun/internal/analysis}, &xmlconfig {pkg: github.com/beanrun/beanrun/xmlconfig}]
        builtin:
          files: ["${config-path}/internal/builtin/**", "!$test"]
          deny: [*probe, *runner, *cli, *view, *context, *support, *analysis, *xmlconfig]
        expr:
          files: ["${config-path}/internal/expr/**", "!$test"]
          deny: [*probe, *runner, *cli, *view, *context, *support, *analysis, *xmlconfig, &builtin {pkg: github.com/beanrun/beanrun/internal/builtin}]
        engine:
          files: ["${config-path}/internal/engine/**", "!$test"]
          deny: [*probe, *runner, *cli, *view, *context, *support, *analysis, *xmlconfig, *builtin, &expr {pkg: github.com/beanrun/beanrun/internal/expr}]
        xmlconfig:
          files: ["${config-path}/xmlconfig/**", "!$test"]
          deny: [*probe, *runner, *cli, *view, *context, *support, *analysis, *builtin, *expr, &engine {pkg: github.com/beanrun/beanrun/internal/engine}]
        compiled: # a compiled program links no container
          files: ["${config-path}/compiled/**", "!$test"]
          deny: [*probe, *runner, *view, *context, *support, *analysis, *xmlconfig, *builtin]
        evaluator: # and the evaluator only if an expression needs it
          files: ["${config-path}/compiled/**", "!**/settings/expression/*", "!$test"]
          deny: [*expr]
        rules:
          files: ["${config-path}/internal/rules/**", "!$test"]
          deny: [*probe, *runner, *cli, *view, *context, *support, *analysis, *xmlconfig, *builtin, *expr, *engine]
        definition:
          files: ["${config-path}/internal/definition/**", "!$test"]
          deny: [*probe, *runner, *cli, *view, *context, *support, *analysis, *xmlconfig, *builtin, *expr, *engine, &rules {pkg: github.com/beanrun/beanrun/internal/rules}]
        source:
          files: ["${config-path}/internal/source/**", "!$test"]
          deny: [*probe, *runner, *cli, *view, *context, *support, *analysis, *xmlconfig, *builtin, *expr, *engine, *rules, &definition {pkg: github.com/beanrun/beanrun/internal/definition}]
        problem:
          files: ["${config-path}/internal/problem/**", "!$test"]
          deny: [*probe, *runner, *cli, *view, *context, *support, *analysis, *xmlconfig, *builtin, *expr, *engine, *rules, *definition, &source {pkg: github.com/beanrun/beanrun/internal/source}]
        base:
          files: ["${config-path}/internal/base/**", "!$test"]
          deny: [*probe, *runner, *cli, *view, *context, *support, *analysis, *xmlconfig, *builtin, *expr, *engine, *rules, *definition, *source, &problem {pkg: github.com/beanrun/beanrun/internal/problem}]
        beans:
          files: ["${config-path}/beans/**", "!$test"]
          allow:
            - $gostd
            - github.com/beanrun/beanrun/aop
            - github.com/beanrun/beanrun/internal/problem
            - github.com/beanrun/beanrun/internal/source/expand
            - github.com/beanrun/beanrun/internal/rules/catalog
            - github.com/beanrun/beanrun/internal/rules/typedesc
        protocol:
          files: [$all, "!${config-path}/internal/cli/lsp/**", "!${config-path}/bench/**"]
          deny: [{pkg: go.lsp.dev}]
        standalone:
          files: ["${config-path}/aop/*.go", "${config-path}/tx/*.go", "!$test"]
          allow: [$gostd, github.com/beanrun/beanrun/aop]
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    misspell:
      ignore-rules: [cancelled, cancelling]
    nolintlint:
      require-explanation: true
      require-specific: true
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
run:
  allow-parallel-runners: true
formatters:
  enable: [gofmt]
