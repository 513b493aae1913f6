#include "ui/document/scene_edits.hpp"
#include "ui/panels/properties/common_rows.hpp"
#include "ui/panels/properties/sheet.hpp"

namespace supple {
namespace {

void addEvents(Form& form) {
    const Ref<Event> event = form.items<Event>(
        {"Event", "What the scene file makes happen in every take."}, wholeScene() / &Scene::events,
        [](const Event& item) { return describe(item.command) + " at " + formatQuantity(item.time, Unit::Seconds); });
    form.number({"Time"}, timeRange,
                {owning(event), [event](Scene& scene) { return event(scene)->time; },
                 [event](Scene& scene, double time) { setTimeInOrder(scene.events, *event(scene), time, 0); }});
}

}  // namespace

void fillWorldSheet(Sheet& sheet) {
    const Ref<Environment> environment = wholeScene() / &Scene::environment;

    Form& forces = sheet.section("Gravity", true);
    addGravityRow(forces);
    forces.vector({"Along axes", "Gravity as a vector, with y up."}, {Unit::Acceleration, -1e4, 1e4, 0.1},
                  environment / &Environment::gravity);

    Form& time = sheet.section("Simulation", true);
    time.number({"Time step", "Shorter steps follow fast motion better and cost more. You can type 1/120 s."},
                {Unit::Seconds, 1e-5, 1, 0}, environment / &Environment::timeStep);
    time.choice({"Integrator", "Second order keeps a wobble going. Implicit Euler calms motion quickly."},
                {"Second order (BDF2)", "Implicit Euler"}, environment / &Environment::integrator);
    time.flag({"Auto frames", "Insert a frame wherever a body is pulled or pressed, and retire it at rest."},
              wholeScene() / &Scene::autoFrames);

    addEvents(sheet.section("Scripted events"));
}

}  // namespace supple
