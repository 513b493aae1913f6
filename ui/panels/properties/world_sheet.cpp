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

void addWind(Form& form, const Ref<std::optional<Wind>>& wind) {
    form.flag({"Wind", "Air that drags on every body."},
              {wind, [](const std::optional<Wind>& present) { return present.has_value(); },
               [](std::optional<Wind>& present, bool on) {
                   present = on ? std::optional(Wind{.velocity = Vec3(8, 0, 0), .gusts = 0.3}) : std::nullopt;
               }});
    form.fields(wind.then([](std::optional<Wind>& present) { return present ? &*present : nullptr; }));
}

}  // namespace

void fillWorldSheet(Sheet& sheet) {
    const Ref<Environment> environment = wholeScene() / &Scene::environment;

    Form& forces = sheet.section("Gravity", true);
    addGravityRow(forces);
    forces.fields(environment, "Gravity");
    addWind(sheet.section("Wind", true), environment / &Environment::wind);
    sheet.section("Simulation", true).fields(environment, "Simulation");
    addEvents(sheet.section("Scripted events"));
}

}  // namespace supple
