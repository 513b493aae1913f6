#include <QLabel>
#include <QSlider>
#include <QTreeWidget>
#include <QUndoStack>
#include <QWheelEvent>

#include "core/format/scene_file.hpp"
#include "core/io/default_scene.hpp"
#include "core/scene/drives.hpp"
#include "render/view_options.hpp"
#include "studio_test.hpp"
#include "ui/document/scene_edits.hpp"
#include "ui/panels/chart.hpp"
#include "ui/panels/editors/units.hpp"

namespace supple {
namespace {

using Panels = StudioTest;

constexpr auto withGravity = R"({"gravity": [0, -9.81, 0]})";

double stiffness(const BodySpec& body) {
    return body.design.material.young * body.settings.stiffnessScale;
}

TEST(Units, ShowTheMultipleThatReadsBest) {
    EXPECT_EQ(formatQuantity(2.5e5, Unit::Pascals), "250 kPa");
    EXPECT_EQ(formatQuantity(999'999, Unit::Pascals), "1 MPa");
    EXPECT_EQ(formatQuantity(-0.004, Unit::Metres), "-4 mm");
    EXPECT_EQ(formatQuantity(0, Unit::Kilograms), "0 kg");
    EXPECT_EQ(formatQuantity(0.3, Unit::Percent), "30 %");
}

TEST(Units, ReadWhatPeopleType) {
    for (const char* text : {"2.5 MPa", "2,5M", "2.5e6 pa", " 2500 ", "2.5 mpa", "2.5 MPa kPa"}) {
        EXPECT_EQ(parseQuantity(text, Unit::Pascals, "kPa"), 2.5e6) << text;
    }
    EXPECT_EQ(parseQuantity("1/120 s", Unit::Seconds, "ms"), 1.0 / 120);
    EXPECT_EQ(parseQuantity("2 m", Unit::Metres, "mm"), 2);
    EXPECT_EQ(parseQuantity("3 mN", Unit::Newtons), 3e-3);
    EXPECT_EQ(parseQuantity("3 MN", Unit::Newtons), 3e6);
    for (const char* text : {"", "soft", "nan", "1e999", "1/0", "3 kg", "1.2.3"}) {
        EXPECT_EQ(parseQuantity(text, Unit::Pascals, "kPa"), std::nullopt) << text;
    }
}

TEST_F(Panels, StiffnessChangesTheSagWithoutANewModel) {
    openBeam(R"({"material": {"young": 5e6}, "damping": {"mass": 30}})", withGravity);
    const auto sag = [&] {
        playFor(0.8);
        return 0.35 - body().worldPoint({0.6, 0.35, 0}).y();
    };
    const double soft = sag();
    const auto model = body().model;
    type("Material", "Stiffness", "20 MPa");
    EXPECT_NEAR(soft / sag(), 4, 0.3);
    EXPECT_EQ(body().model, model);

    key(Qt::Key_Z, Qt::ControlModifier);
    EXPECT_EQ(stiffness(spec()), 5e6);
    EXPECT_EQ(entry(field("Material", "Stiffness")).text(), "5 MPa");
    key(Qt::Key_Z, Qt::ControlModifier | Qt::ShiftModifier);
    EXPECT_EQ(stiffness(spec()), 2e7);
}

TEST_F(Panels, EachDragIsOneUndoStep) {
    openBeam();
    auto& slider = *field("Material", "Friction").findChild<QSlider*>();
    dragIn(slider, slider.rect().center(), {slider.width() - 1, 5});
    EXPECT_EQ(spec().settings.friction, 1.5);
    dragIn(slider, slider.rect().center(), {0, 5});
    EXPECT_EQ(spec().settings.friction, 0);
    dragIn(entry(field("Size and place", "Position"), "y"), {10, 10}, {40, 10});
    EXPECT_GT(spec().placement.translate.y(), 0);
    ASSERT_EQ(document->undoStack().count(), 3);

    choose("undo");
    choose("undo");
    EXPECT_EQ(spec().settings.friction, 1.5);
    choose("undo");
    EXPECT_EQ(spec().settings.friction, 0.5);
    EXPECT_FALSE(window->isWindowModified());
}

TEST_F(Panels, FieldsDoNotFightTheUser) {
    openBeam();
    QLineEdit& friction = entry(field("Material", "Friction"));
    startTyping(friction, "0.");
    document->edit("Other", [](Scene& scene) { scene.bodies[0].settings.friction = 0.9; });
    playFor(0.1);
    QTest::keyClicks(&friction, "25");
    EXPECT_EQ(friction.text(), "0.25");
    // What was typed goes to the body that it was typed for.
    document->select({Selection::Kind::Collider, 0});
    EXPECT_EQ(spec().settings.friction, 0.25);
    EXPECT_EQ(document->scene()->environment.colliders[0].friction, 0.5);

    document->select({Selection::Kind::Body, 0});
    const Scene before = *document->scene();
    type("Material", "Density", "heavy");
    EXPECT_EQ(entry(field("Material", "Density")).text(), "1000 kg/m³");
    for (QWidget* widget : panel().findChildren<QWidget*>()) {
        QWheelEvent wheel({5, 5}, {}, {}, {0, -120}, {}, {}, Qt::NoScrollPhase, false);
        if (widget->isVisible()) QApplication::sendEvent(widget, &wheel);
    }
    EXPECT_EQ(*document->scene(), before);
}

TEST_F(Panels, SizeAndRotationKeepTheBodyInPlace) {
    openBeam();
    EXPECT_EQ(find<QLabel>("Mass").text(), "6 kg");
    type("Size and place", "Size", "120 cm");
    settle();
    EXPECT_NEAR(startingBounds(spec()).min().y(), 0.3, 1e-12);
    EXPECT_EQ(find<QLabel>("Mass").text(), "48 kg");

    const Vec3 centre = startingBounds(spec()).center();
    type("Size and place", "Rotation", "120", "y");
    EXPECT_LT((startingBounds(spec()).center() - centre).norm(), 1e-12);
    EXPECT_EQ(entry(field("Size and place", "Rotation"), "y").text(), "120");
    EXPECT_EQ(entry(field("Size and place", "Rotation"), "x").text(), "0");
}

TEST_F(Panels, AnotherMethodTakesOverAndHasItsOwnRows) {
    openBeam("{}", withGravity);
    pick("Model", "Method", "Voxel FEM");
    tap("Model", "Cells given");
    type("Model", "Cells", "6");
    settle();
    EXPECT_EQ(body().model->unknowns, 3 * 6 * 4);
    EXPECT_THROW(field("Model", "Frame kind"), std::runtime_error);
    EXPECT_FALSE(document->editFrames("Insert frame", InsertFrame{spec().name, {0.3, 0.35, 0}, Space::Rest}));
}

TEST_F(Panels, CompareSetsEveryMethodSideBySideAndPullsThemAll) {
    openBeam();
    const Scene before = *document->scene();
    choose("compare");
    settle();
    ASSERT_EQ(count(document->snapshot()->bodies), 6);
    const Vec3 tip(0.58, 0.4, 0);
    const auto rise = [&](int index) { return document->snapshot()->bodies[index].worldPoint(tip).y() - tip.y(); };
    document->submit(Grab{.body = "Green cage", .at = tip, .firm = true});
    document->submit(Drag{.to = document->snapshot()->bodies[5].worldPoint(tip) + Vec3(0, 0.05, 0)});
    playFor(0.2);
    for (int index = 0; index < 6; ++index) EXPECT_NEAR(rise(index), 0.05, 0.005) << index;
    choose("compare");
    EXPECT_EQ(document->scene()->bodies, before.bodies);
}

TEST_F(Panels, EverySectionEditsSavesAndUndoes) {
    openBeam();
    const Scene before = *document->scene();
    pick("Material", "Preset", "Rubber");
    type("Starting motion", "Spin", "2", "x");
    pick("Mechanics", "Law", "Corotated");
    tap("Mechanics", "Self-contact");
    type("Model", "Frames", "5");
    tap("Shape", "add");
    for (const char* list : {"Pins", "Regions", "Loads", "Probes", "Inserted frames"}) tap(list, "add");
    tap("Regions", "Density given");
    type("Regions", "Density", "2 g/cm3");
    pick("Regions", "Form", "Sphere");
    type("Loads", "Force", "-0.02 kN", "y");
    type("Probes", "Name", "tip");
    EXPECT_TRUE(waitFor([&] { return document->guides() != nullptr; }));

    document->select({});
    type("Simulation", "Time step", "1/120 s");
    pick("Simulation", "Integrator", "Implicit Euler");
    type("Gravity", "Gravity", "1.62");
    document->select({Selection::Kind::Collider, 0});
    pick("Collider", "Form", "Capsule");
    tap("Keyframes", "add");
    tap("Keyframes", "add");
    type("Keyframes", "Position", "-2", "x");
    settle();
    EXPECT_EQ(banner(), "");

    const Scene after = *document->scene();
    const BodyDesign& design = after.bodies[0].design;
    EXPECT_EQ(design.material.young, 2e6);
    EXPECT_EQ(after.bodies[0].spin, Vec3(2, 0, 0));
    EXPECT_EQ(after.bodies[0].settings,
              (BodySettings{.law = Law::Corotated, .damping = {0, 1.5e-4}, .selfContact = false}));
    EXPECT_EQ(design.model.frameCount, 5);
    EXPECT_EQ(count(std::get<UnionShape>(design.shape.form).shapes), 2);
    EXPECT_EQ(count(design.pins), 2);
    EXPECT_EQ(design.regions.at(0).density, 2000);
    EXPECT_EQ(design.loads.at(0).force.steady.y(), -20);
    EXPECT_EQ(after.bodies[0].probes.at(0).name, "tip");
    EXPECT_EQ(after.environment.timeStep, 1.0 / 120);
    EXPECT_EQ(after.environment.gravity, Vec3(0, -1.62, 0));
    EXPECT_EQ(after.environment.colliders[0].poseAt(0.5).translation(), Vec3(-1, 0, 0));
    EXPECT_EQ(body().model->design, structureOf(design));

    saveScene(after, folder / "after.json");
    EXPECT_EQ(openScene(folder / "after.json"), after);
    document->undoStack().setIndex(0);
    EXPECT_EQ(*document->scene(), before);
    document->undoStack().setIndex(document->undoStack().count());
    EXPECT_EQ(*document->scene(), after);
}

TEST_F(Panels, AnImpossibleValueIsRefusedWithTheReason) {
    openBeam();
    document->select({Selection::Kind::Collider, 0});
    type("Collider", "Normal", "0", "y");
    EXPECT_NE(banner().find("normal"), std::string::npos);
    EXPECT_EQ(entry(field("Collider", "Normal"), "y").text(), "1");
    EXPECT_FALSE(document->modified());
}

TEST_F(Panels, OutlinerAddsEveryKindClearOfTheRest) {
    openBeam();
    const auto mesh = folder.write("wedge.obj", wedgeMesh);
    for (const char* kind :
         {"Soft Block", "Soft Ball", "Floor or Wall", "Box Collider", "Sphere Collider", "Capsule Collider"}) {
        choose(kind);
    }
    answerFileDialog(mesh, [&] { choose("Collider from a Mesh"); });
    answerFileDialog(mesh, [&] { choose("Soft Body from a Mesh"); });
    ASSERT_TRUE(waitFor([&] { return count(document->scene()->bodies) == 4; }));
    EXPECT_EQ(document->selectedBody()->name, "wedge");
    settle();

    const auto snapshot = document->snapshot();
    ASSERT_EQ(count(snapshot->bodies), 4);
    EXPECT_EQ(count(snapshot->colliders), 6);
    EXPECT_EQ(find<QTreeWidget>().topLevelItemCount(), 11);
    for (int index = 1; index < 4; ++index) {
        EXPECT_GT(body(index).bounds().min().x(), body(index - 1).bounds().max().x());
        EXPECT_GT(body(index).bounds().min().y(), 0);
    }
}

TEST_F(Panels, OutlinerDuplicatesRenamesAndRemoves) {
    openBeam("{}", R"({"events": [{"time": 9, "body": "beam", "insert_frame": {"at": [0.3, 0.35, 0]}}]})");
    const Scene before = *document->scene();
    auto& tree = find<QTreeWidget>();
    const auto clickRow = [&](int row) {
        QTest::mouseClick(tree.viewport(), Qt::LeftButton, {}, tree.visualItemRect(tree.topLevelItem(row)).center());
    };
    const auto renameTo = [&](const QString& name) {
        key(Qt::Key_F2);
        QTest::keyClicks(QApplication::focusWidget(), name);
        key(Qt::Key_Return);
        QApplication::processEvents();
    };
    key(Qt::Key_D, Qt::ControlModifier);
    EXPECT_EQ(document->selectedBody()->name, "beam 2");
    clickRow(1);
    renameTo("<b>arm");
    EXPECT_EQ(document->selectedBody()->name, "<b>arm");
    EXPECT_EQ(std::get<InsertFrame>(document->scene()->events.at(0).command).body, "<b>arm");
    renameTo("beam 2");
    EXPECT_EQ(tree.topLevelItem(1)->text(0), "<b>arm");
    EXPECT_NE(banner().find("already"), std::string::npos);

    clickRow(1);
    key(Qt::Key_Delete);
    settle();
    EXPECT_EQ(spec().name, "beam 2");
    EXPECT_EQ(count(document->snapshot()->bodies), 1);
    EXPECT_TRUE(document->scene()->events.empty());
    for (int step = 0; step < 3; ++step) choose("undo");
    EXPECT_EQ(*document->scene(), before);
}

TEST(SceneEdits, EventsKeepToTheirCollidersWhenOneIsRemoved) {
    Scene scene{.events = {{1, MoveCollider{0}}, {2, MoveCollider{1}}, {3, RemoveCollider{2}}}};
    scene.environment.colliders.resize(3);
    remove(scene, {Selection::Kind::Collider, 1});
    EXPECT_EQ(scene.events, (std::vector<Event>{{1, MoveCollider{0}}, {3, RemoveCollider{1}}}));
}

TEST_F(Panels, PlotFollowsAProbe) {
    openBeam(R"({"probes": {"tip": [0.6, 0.35, 0]}})", withGravity);
    find<QWidget>("plotDock").show();
    playFor(0.2);
    const auto& chart = dynamic_cast<const Chart&>(find<QWidget>("chart"));
    ASSERT_TRUE(waitFor([&] { return chart.data().now == document->snapshot()->time; }));
    ASSERT_EQ(chart.data().unit, Unit::Metres);
    EXPECT_LT(body().probes[0].y(), -0.01);
    EXPECT_NEAR(chart.data().curves[1].values.back(), body().probes[0].y(), 1e-6);

    pick(find<QComboBox>("quantity"), "Energy of beam");
    EXPECT_NEAR(chart.data().curves[1].values.back(), body().energies.elastic, 1e-5);

    pick(find<QComboBox>("quantity"), "Volume of beam");
    EXPECT_NEAR(chart.data().curves[0].values.back(), body().volume(), 1e-12);
    pick(find<QComboBox>("quantity"), "Force of beam on its pins");
    pick(find<QComboBox>("against"), "Against the displacement of tip");
    EXPECT_EQ(chart.data().curves[1].values.back(), body().pinForce.y());
    EXPECT_EQ(chart.data().across.back(), body().probes[0].norm());
}

TEST_F(Panels, VerifyReportsTheErrorAndMapsIt) {
    openBeam(R"({"material": {"young": 2e7}})", withGravity);
    const QImage plain = screenshot();
    choose("verify");
    ASSERT_TRUE(waitFor([&] { return find<QAction>("verify").isEnabled(); }));
    ASSERT_NE(document->field(), nullptr) << find<QLabel>("details").text().toStdString();
    EXPECT_TRUE(find<QLabel>("headline").text().contains("% "));
    EXPECT_EQ(document->field()->values.size(), count(body().model->grid().nodes));
    settle();
    EXPECT_GT(changedPixels(plain, screenshot()), 1000);

    type("Material", "Stiffness", "10 MPa");
    EXPECT_TRUE(waitFor([&] { return document->field() == nullptr; }));
    EXPECT_TRUE(find<QLabel>("headline").text().contains("changed"));
}

TEST_F(Panels, VerifySaysWhenThereIsNoCase) {
    openBeam();
    choose("verify");
    ASSERT_TRUE(waitFor([&] { return find<QAction>("verify").isEnabled(); }));
    EXPECT_TRUE(find<QLabel>("details").text().contains("gravity", Qt::CaseInsensitive));
    EXPECT_EQ(document->field(), nullptr);
}

}  // namespace
}  // namespace supple
