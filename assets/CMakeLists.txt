supple_layer(assets assets USES supple_geometry PRIVATE supple_io)
