supple_tests(app app supple_io)
add_dependencies(test_app supple)
