for (name in names(derived_properties)) {
  test_that(paste(name, "agree with plain diagrams on any base and axes"), {
    expect_property(
      if (name %in% c("refinement", "distances", "large graphs")) 30 else 100,
      derived_properties[[name]]
    )
  })
}
