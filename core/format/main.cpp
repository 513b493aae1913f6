#include <iostream>

#include "core/format/schema.hpp"
#include "core/io/atomic_file.hpp"

/// Writes the documents that follow from the declarations of the scene's values.
int main(int argc, char** argv) try {
    using namespace supple;
    if (argc != 2) throw std::runtime_error("expected the folder to write to");
    const std::filesystem::path folder = argv[1];
    writeFile(folder / "scene.schema.json", formatJson(sceneSchema(), schemaLineWidth));
    writeFile(folder / "scene-keys.md", pageOfKeys());
    return 0;
} catch (const std::exception& error) {
    std::cerr << "supple_docs: " << error.what() << '\n';
    return 1;
}
