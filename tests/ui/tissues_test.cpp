#include <QTreeWidget>
#include <QUndoStack>

#include "core/model/model.hpp"
#include "core/scene/scan/tissues.hpp"
#include "studio_test.hpp"
#include "tests/support/volume_files.hpp"

namespace supple {
namespace {

class TissuePanel : public StudioTest {
protected:
    /// A bar of 0.2 × 0.1 × 0.1 m, whose halves have two values.
    [[nodiscard]] std::filesystem::path writeHalves(int first, int second, const std::string& fields = "") const {
        const auto value = [=](const Vec3i& at) { return at.x() < 10 ? first : second; };
        return folder.write("halves.nrrd", test::nrrdOf({20, 10, 10}, value, "spacings: 10 10 10\n" + fields));
    }
    [[nodiscard]] Tissues tissues() const { return *std::get<MeshShape>(spec().design.shape.form).tissues; }
    double mass() {
        settle();
        return body().model->mass;
    }
};

TEST_F(TissuePanel, ALabelMapOpensATableThatEditsItsMaterials) {
    open(writeHalves(1, 2, "Segment0_Name:=femur\nSegment1_Name:=<b>thing\n"));
    auto& table = field<QTreeWidget>("Tissues", "tissueTable");
    ASSERT_EQ(table.topLevelItemCount(), 2);
    EXPECT_EQ(table.topLevelItem(0)->text(1), "Bone");
    EXPECT_EQ(table.topLevelItem(1)->text(0), "2  <b>thing");
    EXPECT_NEAR(mass(), 1.9 + 1, 0.01);

    QWidget& slice = field("Tissues", "slice");
    QTest::mouseClick(&slice, Qt::LeftButton, {}, slice.rect().center() + QPoint(30, 0));
    EXPECT_EQ(table.currentItem(), table.topLevelItem(1));
    pick("Tissues", "Tissue", "Lung");
    EXPECT_NEAR(mass(), 1.9 + 0.3, 0.01);
    table.selectAll();
    type("Tissues", "Density", "500");
    EXPECT_NEAR(mass(), 1, 0.01);

    table.setCurrentItem(table.topLevelItem(0), 0, QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
    pick("Tissues", "Presence", "Left out");
    ASSERT_TRUE(waitFor([&] { return tissues().rows[0].presence == Presence::Omitted; }));
    EXPECT_NEAR(mass(), 0.5, 0.01);
    for (int edit = 0; edit < 3; ++edit) document->undoStack().undo();
    EXPECT_NEAR(mass(), 1.9 + 1, 0.01);
}

TEST_F(TissuePanel, AThresholdShowsInTheSliceAtOnceAndThenReshapesTheBody) {
    open(writeHalves(-1000, 40));
    const double muscle = mass();
    QWidget& slice = field("Tissues", "slice");
    const QImage before = slice.grab().toImage();
    type("Tissues", "Solid from", "-1000");
    QApplication::processEvents();
    EXPECT_GT(changedPixels(before, slice.grab().toImage()), 1000);
    ASSERT_TRUE(waitFor([&] { return tissues().low == -1000; }));
    type("Tissues", "Density", "1060");
    EXPECT_NEAR(mass(), 2 * muscle, 0.05 * muscle);

    const int rows = count(tissues().rows);
    tap("Tissues", "add");
    EXPECT_EQ(count(tissues().rows), rows + 1);
    type("Tissues", "Solid from", "900");
    ASSERT_TRUE(waitFor([&] { return banner().find("thresholds") != std::string::npos; }));
    EXPECT_EQ(tissues().low, -1000);
}

TEST_F(TissuePanel, AStiffnessMapCanBeChosenAndRemoved) {
    openBeam();
    EXPECT_FALSE(find<QWidget>("Tissues").isVisible());
    const double plain = mass();
    answerFileDialog(writeHalves(1, 1, "Segment0_Name:=bone\n"), [&] { tap("Stiffness map", "chooseMap"); });
    ASSERT_TRUE(waitFor([&] { return spec().design.stiffnessMap.has_value(); }));
    EXPECT_TRUE(find<QWidget>("Tissues").isVisible());
    type("Stiffness map", "Scale", "12");
    EXPECT_NEAR(mass(), 1.9 * plain, 0.01 * plain);
    tap("Stiffness map", "removeMap");
    EXPECT_EQ(mass(), plain);
}

}  // namespace
}  // namespace supple
