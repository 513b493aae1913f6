supple_tests(render render supple_render)
