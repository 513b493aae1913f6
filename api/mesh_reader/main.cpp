#include "core/io/mesh_reader.hpp"

int main(int argc, char** argv) {
    return supple::serveAsMeshReader(argc, argv);
}
