// The module supple._core. Its types are in supple/_core.pyi.

#include <pybind11/numpy.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <algorithm>
#include <cstring>
#include <variant>

#include "api/python/hosted.hpp"

namespace supple::python {
namespace {

namespace fs = std::filesystem;
namespace py = pybind11;
using namespace pybind11::literals;
using Class = py::class_<Hosted>;
using Point = Simulation::Point;

py::array toArray(const Point& point) {
    return py::array_t<double>(3, point.data());
}

/// With a row for each item, and an axis of three for each level of arrays in one.
template <class Item>
py::array toArray(const std::vector<Item>& items) {
    using Number = std::conditional_t<std::is_same_v<Item, std::array<int, 3>>, int, double>;
    std::vector<std::size_t> shape{items.size()};
    for (std::size_t size = sizeof(Number); size < sizeof(Item); size *= 3) shape.push_back(3);
    return py::array_t<Number>(shape, reinterpret_cast<const Number*>(items.data()));
}

template <class Number>
std::vector<std::array<Number, 3>> rowsOf(const py::handle& given) {
    const auto array = given.cast<py::array_t<Number, py::array::c_style | py::array::forcecast>>();
    std::vector<std::array<Number, 3>> rows(array.size() / 3);
    if (!rows.empty()) std::memcpy(rows.data(), array.data(), rows.size() * sizeof rows.front());
    return rows;
}

/// Returns the JSON of a scene or a command, and moves the arrays of its shapes to `meshes`.
std::string encode(const py::handle& value, std::map<std::string, TriangleMesh>& meshes) {
    const py::tuple encoded = py::module_::import("supple._encoding").attr("encode")(value);
    for (const auto& [name, arrays] : py::dict(encoded[1]))
        meshes[name.cast<std::string>()] = {rowsOf<double>(arrays["vertices"]), rowsOf<int>(arrays["triangles"])};
    return encoded[0].cast<std::string>();
}

py::object parsed(const std::string& json) {
    return py::module_::import("json").attr("loads")(decoded(json));
}

std::unique_ptr<Hosted> create(const py::object& scene, const py::object& overrides,
                               const std::optional<fs::path>& folder, bool record) {
    const py::module_ encoding = py::module_::import("supple._encoding");
    SimulationOptions options{.overrides = encoding.attr("assignments")(overrides).cast<std::vector<std::string>>(),
                              .folder = folder.value_or(fs::path()),
                              .record = record};
    if (py::isinstance<py::str>(scene) || py::hasattr(scene, "__fspath__")) {
        const auto file = options.folder / scene.cast<fs::path>();
        return std::make_unique<Hosted>(options, [&](const auto& all) { return Simulation::open(file, all); });
    }
    const std::string text = encode(scene, options.meshes);
    return std::make_unique<Hosted>(std::move(options),
                                    [&](const auto& all) { return Simulation::fromText(text, all); });
}

void apply(Hosted& self, const py::object& command) {
    std::map<std::string, TriangleMesh> meshes;
    const std::string text = encode(command, meshes);
    self.call([&](Simulation& simulation) {
        for (const auto& [name, mesh] : meshes) simulation.addMesh(name, mesh);
        simulation.apply(text);
    });
}

/// A method that takes no argument.
template <class Member>
auto plain(Member member) {
    return [member](Hosted& self) { return self.call([&](Simulation& simulation) { return (simulation.*member)(); }); };
}

/// A method that takes a body's name, and gives a number or an array.
template <class Result>
auto ofBody(Result (Simulation::*member)(std::string_view) const) {
    return [member](Hosted& self, const std::string& body) {
        const Result result = self.call([&](const Simulation& simulation) { return (simulation.*member)(body); });
        if constexpr (std::is_same_v<Result, double>) {
            return result;
        } else {
            return toArray(result);
        }
    };
}

/// Likewise for one field of each item in a list.
template <class Item, class Field>
auto ofEach(std::vector<Item> (Simulation::*member)(std::string_view) const, Field Item::* field) {
    return [member, field](Hosted& self, const std::string& body) {
        return toArray(self.call([&](const Simulation& simulation) {
            std::vector<Field> fields;
            for (const Item& item : (simulation.*member)(body)) fields.push_back(item.*field);
            return fields;
        }));
    };
}

auto ofCollider(Point (Simulation::*member)(int) const) {
    return [member](Hosted& self, const std::variant<int, std::string>& collider) {
        return toArray(self.call([&](const Simulation& simulation) {
            const auto* name = std::get_if<std::string>(&collider);
            if (name == nullptr) return (simulation.*member)(std::get<int>(collider));
            const std::vector<std::string> names = simulation.colliders();
            if (const auto found = std::ranges::count(names, *name); found != 1)
                throw Error((found == 0 ? "no collider is called \"" : "several colliders are called \"") + *name +
                            '"');
            return (simulation.*member)(static_cast<int>(std::ranges::find(names, *name) - names.begin()));
        }));
    };
}

void addErrors(py::module_& module) {
    const auto add = [&](const std::string& name, PyObject* base, const char* help) {
        PyObject* type = PyErr_NewExceptionWithDoc(("supple." + name).c_str(), help, base, nullptr);
        module.add_object(name.c_str(), type);
        return type;
    };
    static PyObject* const error = add("Error", PyExc_Exception, "Bad input, or a file that cannot be written.");
    static PyObject* const solverError =
        add("SolverError", error, "A step or a static solve that failed. The last good state is kept.");
    add("SimulationWarning", PyExc_UserWarning, "Something that may make a result differ from what was meant.");
    py::register_local_exception_translator([](std::exception_ptr thrown) {
        try {
            std::rethrow_exception(std::move(thrown));
        } catch (const SolverError& failure) {
            PyErr_SetObject(solverError, decoded(failure.what()).ptr());
        } catch (const Error& failure) {
            PyErr_SetObject(error, decoded(failure.what()).ptr());
        }
    });
}

void addMotion(Class& type) {
    type.def(py::init(&create), "scene"_a, "overrides"_a = py::none(), py::kw_only(), "folder"_a = py::none(),
             "record"_a = false, R"(Builds the bodies of a scene.

`scene` is the path of a scene or a model, or a dict with a scene's keys. In a dict, a shape or a collider may be
{"vertices": n x 3 array, "triangles": m x 3 array}. `overrides` changes values by their paths, as in
{"bodies.0.material.young": 2e6}. Relative paths start in `folder`, which is the working folder by default.
`record` keeps every step, for exports of motion and for the report's history.)");
    type.def("step", plain(&Simulation::step), "Takes one time step, and applies the events that are then due.");
    type.def(
        "run_until",
        [](Hosted& self, double seconds) { self.call([&](Simulation& simulation) { simulation.runUntil(seconds); }); },
        "seconds"_a, "Steps until time() is at least `seconds`.");
    type.def("solve_static", plain(&Simulation::solveStatic), "Moves every body to its equilibrium.");
    type.def("apply", &apply, "command"_a,
             R"(Applies a command now. It is a scene's event without its time, such as {"release": {}}.)");
    type.def("time", plain(&Simulation::time), "The simulated time, in s.");
}

void addBodies(Class& type) {
    const py::arg body("body");
    type.def("bodies", plain(&Simulation::bodies), "The names of the bodies.");
    type.def("vertices", ofBody(&Simulation::vertices), body,
             "Where the surface's vertices are, n x 3, in m. A body made from arrays has those vertices, in order.");
    type.def("triangles", ofBody(&Simulation::triangles), body,
             "The surface's triangles, m x 3 indices of vertices().");
    type.def("velocities", ofBody(&Simulation::velocities), body, "The velocities of vertices(), n x 3, in m/s.");
    type.def("mass", ofBody(&Simulation::mass), body, "The mass, in kg.");
    type.def("centre_of_mass", ofBody(&Simulation::centreOfMass), body, "Where the centre of mass is, in m.");
    type.def("velocity", ofBody(&Simulation::velocity), body, "The velocity of the centre of mass, in m/s.");
    type.def("current_volume", ofBody(&Simulation::currentVolume), body, "What the body takes up now, in m^3.");
    type.def(
        "probe",
        [](Hosted& self, const std::string& owner, const std::string& name) {
            return toArray(self.call([&](const Simulation& simulation) { return simulation.probe(owner, name); }));
        },
        body, "name"_a, "How far one of a body's probes has moved since time 0, in m.");
    type.def("voxel_centres", ofEach(&Simulation::voxels, &VoxelState::centre), body,
             "Where the centres of the body's k voxels are, k x 3, in m. Strain and stress are taken there.");
    type.def("voxel_volumes", ofEach(&Simulation::voxels, &VoxelState::volume), body,
             "The material in each voxel at rest, in m^3: the weights for a mean of strain or stress.");
    type.def("strain", ofEach(&Simulation::voxels, &VoxelState::strain), body,
             "Green-Lagrange strain, k x 3 x 3, along the world's axes in the starting pose. The linear law has small "
             "strain.");
    type.def("stress", ofEach(&Simulation::voxels, &VoxelState::stress), body,
             "Cauchy stress, k x 3 x 3, in Pa, along the world's axes and without damping. It is zero in rigid parts.");
    type.def("von_mises", ofEach(&Simulation::voxels, &VoxelState::vonMises), body,
             "The von Mises stress of each voxel, in Pa.");
}

void addForces(Class& type) {
    type.def("pin_force", ofBody(&Simulation::pinForce), "body"_a,
             "What the body exerts on its pins, in N, as a mean over the last step.");
    type.def("colliders", plain(&Simulation::colliders), "The names of the colliders, which may be empty.");
    type.def("collider_force", ofCollider(&Simulation::colliderForce), "collider"_a,
             "What the bodies exert on the collider of that name or index, in N, as a mean over the last step.");
    type.def("collider_torque", ofCollider(&Simulation::colliderTorque), "collider"_a,
             "The torque of that force, in N m, about the origin of the collider's placement.");
    type.def("contact_points", ofEach(&Simulation::contacts, &ContactForce::position), "body"_a,
             "Where the body was touched in the last step, c x 3, in m.");
    type.def("contact_forces", ofEach(&Simulation::contacts, &ContactForce::force), "body"_a,
             "The forces on the body at contact_points(), c x 3, in N.");
}

void addOutputs(Class& type) {
    type.def(
        "report", [](Hosted& self) { return parsed(plain(&Simulation::report)(self)); },
        "What `supple run --report` would write now, as a dict. With `record`, it has the history.");
    const ExportOptions usual;
    type.def(
        "export",
        [](Hosted& self, const fs::path& path, std::optional<double> fps, bool sourceMesh, int joints, bool rigidBones,
           double tolerance) {
            return parsed(self.call([&](Simulation& simulation) {
                return simulation.exportTo(path, {fps, sourceMesh, joints, rigidBones, tolerance});
            }));
        },
        "path"_a, py::kw_only(), "fps"_a = usual.fps, "source_mesh"_a = usual.sourceMesh, "joints"_a = usual.joints,
        "rigid_bones"_a = usual.rigidBones, "tolerance"_a = usual.tolerance,
        R"(Writes a .glb, .gltf, .pc2, .obj, .vtu or .csv file, and returns what the report would say of it.

The options are those of `supple run --export`, so `tolerance` is in percent. All formats but a single .obj or .vtu
need a simulation that was made with `record`.)");
}

}  // namespace
}  // namespace supple::python

PYBIND11_MODULE(_core, module) {
    using namespace supple::python;
    module.attr("version") = std::string(supple::version());
    module.def("read_meshes_with", &supple::readMeshesWith, "program"_a, "Names the program that reads mesh files.");
    addErrors(module);
    Class type(module, "Simulation", R"(A scene in motion. Units are SI, and +y is up.

Every call lets other threads run, and long ones stop at Ctrl+C, after which the simulation can go on. Threads that share
a simulation take turns. The arrays that it gives are copies.)");
    type.attr("__module__") = "supple";
    addMotion(type);
    addBodies(type);
    addForces(type);
    addOutputs(type);
}
