template:
  bootstrap: 5

reference:
  - title: Start here
    contents: [pdbundle-package, pdbundle-persistence, pdbundle-options]
  - title: Bases
    desc: Say which parameter values there are.
    contents: [base_grid, axis_log, base_mesh, base_simplex]
  - title: Filtrations
    desc: Give the data at the vertices of the base.
    contents:
      [fibered_kde, fibered_rips, fibered_network, fibered_image, fibered_height, fibered_lines,
       fibered_filtration, fibered_tda]
  - title: Building
    contents: [pd_bundle, bundle_refine, bundle_slice, pdbundle-format]
  - title: Diagrams at points
    contents: [bundle_diagrams, bundle_statistic, bundle_cells, bundle_cycles, bundle_line, as_tda_diagram]
  - title: How diagrams change over the base
    contents: [bundle_vines, bundle_features, bundle_sheets, bundle_polygons]
  - title: Summaries of a whole bundle
    contents: [bundle_mean, bundle_distance]
  - title: Inference
    contents: [bundle_band, bundle_test]
  - title: Plots
    contents: [autoplot.pd_bundle, bundle_explore]
  - title: Example data
    contents: [simulate_swarm]

articles:
  - title: Using pdbundle
    navbar: ~
    contents: [pdbundle, data, groups, swarm, shapes, two-parameters]
  - title: Background
    navbar: Background
    contents: [method, paper, performance]
