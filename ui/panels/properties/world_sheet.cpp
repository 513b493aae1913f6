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
    forces.fields(environment, "Gravity");
    sheet.section("Simulation", true).fields(environment, "Simulation");
    addEvents(sheet.section("Scripted events"));
}

}  // namespace supple
