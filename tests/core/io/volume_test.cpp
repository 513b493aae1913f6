#include <bzlib.h>
#include <gmock/gmock.h>
#include <zlib.h>

#include <random>

#include "core/format/scene_file.hpp"
#include "core/geometry/measure.hpp"
#include "core/io/default_scene.hpp"
#include "core/io/volume/volume_reader.hpp"
#include "core/scene/scan/extraction.hpp"
#include "core/scene/voxel_body.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/volume_files.hpp"

namespace supple::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const Vec3i small(4, 3, 2);

double ramp(const Vec3i& at) {
    return at.x() + 4 * at.y() + 12 * at.z();
}

std::string deflated(std::string bytes, bool gzip = true) {
    z_stream stream{};
    deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, gzip ? 31 : 15, 8, Z_DEFAULT_STRATEGY);
    std::string packed(deflateBound(&stream, bytes.size()), '\0');
    stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
    stream.avail_in = bytes.size();
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = packed.size();
    deflate(&stream, Z_FINISH);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    return packed;
}

std::string bzipped(std::string bytes) {
    std::string packed(2 * bytes.size() + 1000, '\0');
    unsigned size = packed.size();
    BZ2_bzBuffToBuffCompress(packed.data(), &size, bytes.data(), bytes.size(), 1, 0, 0);
    return packed.substr(0, size);
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
        text.replace(at, from.size(), to);
    }
    return text;
}

/// The header of a NIfTI-1 file of 16-bit values, with a spacing of 1 × 2 × 4.
struct Nifti {
    bool bigEndian = false;
    std::string bytes = std::string(352, '\0');

    explicit Nifti(bool big = false) : bigEndian(big) {
        put<std::int32_t>(0, {348}).put<std::int16_t>(40, {3, 4, 3, 2}).put<std::int16_t>(70, {4, 16});
        put<float>(76, {1, 1, 2, 4}).put<float>(108, {352}).bytes.replace(344, 3, "n+1");
    }
    template <class Number>
    Nifti& put(std::size_t offset, std::initializer_list<Number> numbers) {
        for (const Number number : numbers) {
            bytes.replace(offset, sizeof number, bytesOf(number, bigEndian));
            offset += sizeof number;
        }
        return *this;
    }
    [[nodiscard]] std::string file() const { return bytes + samples<std::int16_t>(small, ramp, bigEndian); }
};

const std::string rampBytes = samples<std::int16_t>(small, ramp);
const std::string nrrdStart = "NRRD0004\ntype: short\ndimension: 3\nsizes: 4 3 2\nspacings: 1 2 4\n";
const std::string metaStart = "NDims = 3\nDimSize = 4 3 2\nElementType = MET_SHORT\nElementSpacing = 1 2 4.0\n";

/// One volume, in every way that a single file can hold it.
std::vector<std::string> spellingsOfRamp() {
    std::string numbers;
    std::string hex;
    for (int value = 0; value < 24; ++value) {
        numbers += std::to_string(value) + (value % 4 == 3 ? "\r\n" : " ");
        hex += std::string{"0123456789abcdef"[value / 16], "0123456789ABCDEF"[value % 16]} + "00\n";
    }
    Nifti wide;
    wide.bytes = std::string(544, '\0').replace(4, 3, "n+2");
    wide.put<std::int32_t>(0, {540}).put<std::int16_t>(12, {4, 16}).put<std::int64_t>(16, {3, 4, 3, 2});
    wide.put<double>(104, {1, 1, 2, 4}).put<std::int64_t>(168, {544});
    const std::string local = "ElementDataFile = LOCAL\n";
    return {nrrdStart + "encoding: raw\n\n" + rampBytes,
            nrrdStart + "encoding: gzip\n\n" + deflated(rampBytes),
            nrrdStart + "encoding: gz\n\n" + deflated(rampBytes.substr(0, 9)) + deflated(rampBytes.substr(9)),
            nrrdStart + "encoding: bzip2\n\n" + bzipped(rampBytes),
            nrrdStart + "encoding: ASCII\n\n" + numbers,
            nrrdStart + "encoding: hex\n\n" + hex,
            nrrdStart + "encoding: raw\nline skip: 1\nbyteskip: 2\n\nnote\nxx" + rampBytes,
            nrrdStart + "encoding: raw\nendian: big\n\n" + samples<std::int16_t>(small, ramp, true),
            replaced(nrrdStart, "short", "double") + "encoding: raw\n\n" + samples<double>(small, ramp),
            replaced(nrrdStart, "1 2 4", "0,1 0,2 0,4") + "units: \"cm\" \"cm\" \"cm\"\nencoding: raw\n\n" + rampBytes,
            "\xEF\xBB\xBF" + replaced(nrrdStart + "# caf\xE9\nencoding: raw \n\n", "\n", "\r\n") + rampBytes,
            metaStart + local + rampBytes,
            metaStart + "CompressedData = True\nCompressedDataSize = 3\n" + local + deflated(rampBytes, false),
            metaStart + "BinaryData = False\n" + local + numbers,
            replaced(metaStart, "SHORT", "FLOAT") + "ElementByteOrderMSB = True\n" + local +
                samples<float>(small, ramp, true),
            "\xEF\xBB\xBF" + replaced(replaced(metaStart + local, ".", ","), "\n", "\r\n") + rampBytes,
            Nifti().file(),
            Nifti(true).file(),
            deflated(Nifti().file()),
            wide.file(),
            Nifti().put<float>(80, {1e3, 2e3, 4e3}).put<char>(123, {3 + 8}).file()};
}

void expectRamp(const Volume& volume) {
    ASSERT_EQ(volume.size, small);
    EXPECT_TRUE(volume.spacing().isApprox(Vec3(0.001, 0.002, 0.004), 1e-6)) << volume.spacing().transpose();
    for (int index = 0; index < 24; ++index) ASSERT_EQ(volume.levels[volume.codes[index]].value, index);
}

std::string refusal(const std::string& bytes) {
    return complaintOf<InputError>([&] { parseVolume(bytes); });
}

TEST(VolumeFormats, EverySpellingGivesTheSameVolume) {
    for (const std::string& bytes : spellingsOfRamp()) {
        SCOPED_TRACE(bytes.substr(0, 150));
        expectRamp(parseVolume(bytes, {}, {.onWarning = [](const std::string& warning) { ADD_FAILURE() << warning; }}));
    }
}

TEST(VolumeFormats, AHeaderFindsItsDataAsWindowsWould) {
    const ScratchFolder folder;
    folder.write("扫描 1/Données.RAW", "junk" + rampBytes);
    folder.write("扫描 1/s01.raw", rampBytes.substr(0, 24));
    folder.write("扫描 1/s02.raw", rampBytes.substr(24));
    folder.write("扫描 1/pair.img.gz", deflated(rampBytes));
    std::string utf16 = "\xFF\xFE";
    for (const char letter : metaStart +
                                 "HeaderSize = -1\r\nElementDataFile = Donn\xE9"
                                 "es.raw\r\n")
        utf16 += {letter, '\0'};
    Nifti pair;
    pair.put<float>(108, {0}).bytes.replace(344, 3, "ni1");
    for (const auto& [name, header] : std::map<std::string, std::string>{
             {"A.MHD", metaStart + "HeaderSize = 4\nElementDataFile = C:\\scans\\données.raw"},
             {"wide.mhd", utf16},
             {"series.mhd", metaStart + "ElementDataFile = s%02d.raw 1 2 1\n"},
             {"list.mhd", metaStart + "ElementDataFile = LIST 2D\ns01.raw\ns02.raw\n"},
             {"b.nhdr", nrrdStart + "encoding: raw\nbyte skip: -1\ndata file: ./Donn\xE9"
                                    "es.RAW\n"},
             {"list.nhdr", nrrdStart + "encoding: raw\ndatafile: LIST\ns01.raw\ns02.raw"},
             {"pair.hdr", pair.bytes}}) {
        SCOPED_TRACE(name);
        expectRamp(*readMesh(folder.write("扫描 1/" + name, header)).volume);
    }
    const auto orphan = folder.write("orphan.mhd", metaStart + "ElementDataFile = gone.raw\n");
    EXPECT_THAT(complaintOf<InputError>([&] { readMesh(orphan); }),
                AllOf(HasSubstr("orphan.mhd"), HasSubstr("gone.raw")));
}

TEST(VolumeFormats, AgreeOnOrientation) {
    // The first index runs along +y, the second along -x and the third along -z.
    Eigen::Matrix<double, 3, 4> expected;
    expected << 0, -2, 0, 10, 1, 0, 0, 20, 0, 0, -4, 30;
    const float root = std::sqrt(0.5F);
    for (const std::string& bytes :
         {nrrdOf(small, ramp,
                 "space: LPS\nspace directions: (0,1,0) ( -2, 0, 0 ) (0,0,-4)\nspace origin: (10,20,30)\n"),
          metaStart + "TransformMatrix = 0 1 0 -1 0 0 0 0 -1\nOffset = 10 20 30\nElementDataFile = LOCAL\n" + rampBytes,
          Nifti().put<std::int16_t>(252, {1, 1}).put<float>(280, {0, -2, 0, 10, 1, 0, 0, 20, 0, 0, -4, 30}).file(),
          Nifti().put<std::int16_t>(252, {1}).put<float>(256, {0, 0, root, 10, 20, 30}).put<float>(76, {-1}).file()}) {
        const std::shared_ptr<const Volume> volume = std::make_shared<const Volume>(parseVolume(bytes));
        EXPECT_TRUE(volume->toSpace.affine().isApprox(expected / 1000, 1e-6)) << volume->toSpace.affine();
        // Those axes are left-handed, which must not turn the surface inside out.
        const Mesh mesh = extract(volume, {.grey = true, .rows = {{}}})->solid;
        EXPECT_NEAR(signedVolume(mesh), 24 * 8e-9, 1e-12);
        EXPECT_TRUE(mesh.bounds().min().isApprox(Vec3(0.005, 0.0195, 0.024), 1e-6));
    }
}

TEST(VolumeFormats, NiftiScalesItsValuesAndNamesItsLabels) {
    EXPECT_EQ(parseVolume(Nifti().put<float>(112, {2, -1000}).file()).valueAt({1, 1, 0}), -990);
    const std::string table = R"(<LabelTable><Label Key="5" Red="1.0" Green="0.5" Blue="0"><![CDATA[a <b>]]></Label>)"
                              R"(<Label Key="6">skin &amp; fat</Label></LabelTable>)";
    Nifti named;
    named.bytes += table;
    const Volume volume = parseVolume(deflated(named.put<float>(108, {1.0F * named.bytes.size()}).file()));
    expectRamp(volume);
    EXPECT_EQ(volume.segments.at(5).name, "a <b>");
    EXPECT_EQ(volume.segments.at(5).colour, Vec3(1, 0.5, 0));
    EXPECT_EQ(volume.segments.at(6).name, "skin & fat");
}

TEST(VolumeFormats, LayersAreFlattenedWithTheSmallerSegmentOnTop) {
    const std::string start =
        "NRRD0005\ntype: uchar\ndimension: 4\nsizes: 2 4 1 1\nkinds: list domain domain domain\n"
        "space directions: none (1,0,0) (0,1,0) (0,0,1)\nencoding: text\n"
        "Segment0_Name:=bone\nSegment1_Name:=limb\nSegment1_Color:=1 0.5 0\n";
    const std::string layers = "Segment0_Layer:=0\nSegment0_LabelValue:=1\nSegment1_Layer:=1\nSegment1_LabelValue:=1\n";
    for (const std::string& header : {start + layers, start}) {
        const Volume volume = parseVolume(header + "\n0 1  1 1  0 1  0 0");
        std::vector<double> values;
        for (int x = 0; x < 4; ++x) values.push_back(volume.valueAt({x, 0, 0}));
        EXPECT_THAT(values, ElementsAre(2, 1, 2, 0));
        EXPECT_EQ(volume.segments.at(1).name, "bone");
        EXPECT_EQ(volume.segments.at(2).colour, Vec3(1, 0.5, 0));
    }
}

TEST(VolumeFormats, OfSeveralTimesOrChannelsTheFirstIsUsed) {
    const auto firstOfTwo = [](const Vec3i& at) { return at.x() % 2 == 0 ? ramp({at.x() / 2, at.y(), at.z()}) : 99; };
    for (const std::string& bytes : {Nifti().put<std::int16_t>(40, {4, 4, 3, 2, 2}).file() + std::string(48, 'x'),
                                     metaStart + "ElementNumberOfChannels = 2\nElementDataFile = LOCAL\n" +
                                         samples<std::int16_t>({8, 3, 2}, firstOfTwo)}) {
        std::vector<std::string> warnings;
        expectRamp(
            parseVolume(bytes, {}, {.onWarning = [&](const std::string& warning) { warnings.push_back(warning); }}));
        EXPECT_THAT(warnings, ElementsAre(HasSubstr("the first is used")));
    }
}

TEST(VolumeFormats, CountlessValuesKeepThreeDigitsBesideAWildOne) {
    const Vec3i size(64, 64, 32);
    const auto value = [](const Vec3i& at) {
        if (at.sum() == 0) return std::nan("");
        return at == Vec3i(1, 0, 0) ? 1e25 : 900 * std::sin(0.37 * at.x() + 1.01 * at.y() + 2.777 * at.z() * at.z());
    };
    const Volume volume = parseVolume("NRRD0004\ntype: float\ndimension: 3\nencoding: raw\nsizes: 64 64 32\n\n" +
                                      samples<float>(size, value));
    EXPECT_NEAR(volume.valueAt({0, 0, 0}), -900, 1);
    for (int index = 1; index < size.prod(); index += 7) {
        const Vec3i at(index % 64, index / 64 % 64, index / 4096);
        ASSERT_NEAR(volume.valueAt(at), value(at), 1e-3 * std::abs(value(at)));
    }
    EXPECT_FALSE(looksLikeLabels(volume));
}

TEST(VolumeFormats, RefuseWhatCannotBeTrue) {
    const auto sized = [](const std::string& sizes) { return replaced(nrrdStart, "4 3 2", sizes); };
    const std::string raw = "encoding: raw\n\n" + rampBytes;
    EXPECT_THAT(refusal(sized("90000 90000 90000") + raw), AllOf(HasSubstr("90000"), HasSubstr("limit")));
    EXPECT_THAT(refusal(sized("4294967296 4294967296 1") + raw), HasSubstr("limit"));
    EXPECT_THAT(refusal(sized("4 -3 2") + raw), HasSubstr("cannot be"));
    EXPECT_THAT(refusal(sized("1000 1000 1000") + raw), HasSubstr("cannot come from 48 bytes"));
    EXPECT_THAT(refusal(sized("1000 1000 1000") + "encoding: gzip\n\n" + deflated(rampBytes)),
                HasSubstr("cannot come from"));
    EXPECT_THAT(refusal(nrrdStart + "encoding: gzip\n\n" + deflated(std::string(4'000'000, '\0'))),
                HasSubstr("far more"));
    EXPECT_THAT(refusal(nrrdStart + "encoding: gzip\n\n" + rampBytes), HasSubstr("damaged"));
    EXPECT_THAT(refusal(sized("1000 1000 1000") + "encoding: gzip\n\n" + std::string(2'000'000, 'x')),
                HasSubstr("crop"));
    EXPECT_THAT(refusal(nrrdStart + "encoding: zstd\n\n"), HasSubstr("zstd"));
    EXPECT_THAT(refusal(replaced(nrrdStart, "1 2 4", "1 0 4") + raw), HasSubstr("voxels measure"));
    EXPECT_THAT(refusal(nrrdStart + "space directions: (0,5,0,0) (0,1,0) (0,0,1)\n" + raw),
                HasSubstr("decimal points"));
    EXPECT_THAT(refusal(nrrdStart + "space directions: (1,0,0) (0,1,0) (1,1,0)\n" + raw), HasSubstr("one plane"));
    EXPECT_THAT(refusal(nrrdStart + "space units: \"ell\"\n" + raw), HasSubstr("ell"));
    EXPECT_THAT(refusal(Nifti().put<float>(108, {1e12F}).file()), HasSubstr("limit"));
    EXPECT_THAT(refusal(Nifti().put<std::int16_t>(40, {2}).file()), HasSubstr("2 dimensions"));
    EXPECT_THAT(refusal(std::string(128, ' ') + "DICM and so on"), HasSubstr("DICOM"));
}

TEST(VolumeFormats, NoBinaryFileThatIsCutShortIsAccepted) {
    for (const std::string& bytes : spellingsOfRamp()) {
        if (bytes.ends_with('\n')) continue;
        for (std::size_t size = 0; size < bytes.size(); size += size + 30 < bytes.size() ? 7 : 1) {
            ASSERT_NE(refusal(bytes.substr(0, size)), "no error") << size << " bytes of " << bytes.substr(0, 150);
        }
    }
}

TEST(VolumeFormats, ADamagedFileIsRefusedOrGivesASoundVolume) {
    const std::vector<std::string> files = spellingsOfRamp();
    const std::vector<std::string> intruders{"9", "-", "e99", "nan", "\n", " ", "(", ",", "\xFF\x7F", "%d 1 9 1"};
    std::mt19937 random(8);
    int accepted = 0;
    for (int trial = 0; trial < 4000; ++trial) {
        std::string bytes = files[trial % files.size()];
        for (int slip = 0; slip <= trial % 3; ++slip) {
            const std::size_t at = random() % bytes.size();
            if (random() % 2 == 0) {
                bytes[at] = static_cast<char>(random());
            } else {
                bytes.replace(at, random() % 3, intruders[random() % intruders.size()]);
            }
        }
        try {
            const ImportedMesh mesh = importVolume({}, bytes, {});
            ASSERT_EQ(count(mesh.volume->codes), mesh.volume->size.prod());
            ASSERT_LT(std::ranges::max(mesh.volume->codes), count(mesh.volume->levels));
            ASSERT_GT(signedVolume(mesh.surface->mesh), 0) << trial;
            ++accepted;
        } catch (const InputError& error) {
            ASSERT_THAT(error.what(), testing::Not(testing::StrEq("")));
        }
    }
    EXPECT_GT(accepted, 200);
    EXPECT_LT(accepted, 3000);
}

class VolumeScene : public testing::Test {
protected:
    void SetUp() override {
        folder.write("block.nrrd", nrrdOf(
                                       {20, 10, 10}, [](const Vec3i& at) { return at.x() < 10 ? 1 : 2; },
                                       "spacings: 1 2 4\nSegment0_Name:=left femur\nSegment1_Name:=thing\n"));
        // A ball of muscle with a radius of 60 mm, which holds a ball of air and lies above a table.
        const auto hounsfield = [](const Vec3i& at) {
            const double radius = 4 * (at.cast<double>() - Vec3::Constant(19.5)).norm();
            if (radius < 25) return -1000.0;
            return at.y() == 0 ? 200 : std::clamp(-400 + 130 * (60 - radius), -1000.0, 40.0);
        };
        folder.write("ct.nrrd", nrrdOf({40, 40, 40}, hounsfield, "spacings: 4 4 4\n"));
    }
    Scene open(const std::string& body) {
        return openScene(folder.write("scene.json", R"({"supple": 1, "bodies": [{)" + body + "}]}"), meshes);
    }
    std::string sceneRefusal(const std::string& body) {
        return complaintOf<InputError>([&] { open(body); });
    }
    MaterialGrid gridOf(const std::string& body) {
        return voxelizeBody(open(body).bodies[0].design, 3000, meshes.progress()).grid;
    }
    static double massOf(const MaterialGrid& grid) {
        double mass = 0;
        for (const Voxel& voxel : grid.voxels) mass += grid.volume(voxel) * voxel.material.density;
        return mass;
    }

    ScratchFolder folder;
    std::vector<std::string> warnings;
    MeshLibrary meshes{{.onWarning = [this](const std::string& warning) { warnings.push_back(warning); }}};
};

TEST_F(VolumeScene, LabelsTakeTheirMaterialsAndTheBodyGivesTheRest) {
    const MaterialGrid grid = gridOf(R"("material": {"young": 5e4, "density": 500},
        "shape": {"volume": "block.nrrd", "labels": {"2": {"young": 1e9, "density": 2000}, "9": "fat"}})");
    EXPECT_NEAR(massOf(grid), 8e-6 * (500 + 2000), 1e-4);
    EXPECT_NEAR(grid.voxels.front().material.young, 5e4, 1);
    EXPECT_NEAR(grid.voxels.back().material.young, 1e9, 1);
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("labels.9: no voxel")));

    EXPECT_NEAR(massOf(gridOf(R"("shape": {"volume": "block.nrrd"})")), 8e-6 * (1900 + 1000), 1e-4);
    const MaterialGrid half = gridOf(R"("shape": {"volume": "block.nrrd", "scale": 10,
        "labels": {"left femur": {"presence": "omitted"}, "thing": {"rigid": true}}})");
    EXPECT_NEAR(massOf(half), 8, 0.04);
    EXPECT_TRUE(std::ranges::all_of(half.voxels, &Voxel::rigid));
}

TEST_F(VolumeScene, ACtKeepsItsLungsAndLosesItsTable) {
    const auto ball = [](double radius) { return 4 * std::numbers::pi / 3 * std::pow(radius, 3); };
    const Scene bare = openScene(folder / "ct.nrrd", meshes);
    const Mesh& skin = std::get<MeshShape>(bare.bodies[0].design.shape.form).surface->mesh;
    for (const Vec3& position : skin.positions) ASSERT_NEAR((position - Vec3::Constant(0.078)).norm(), 0.06, 0.0008);
    EXPECT_GT(startingBounds(bare.bodies[0]).min().y(), 0);
    const double flesh = 1060 * (ball(0.06) - ball(0.025));
    EXPECT_NEAR(massOf(gridOf(R"("shape": {"volume": "ct.nrrd"})")), flesh, 0.1 * flesh);

    const Scene table = open(R"("shape": {"volume": "ct.nrrd", "threshold": 100})");
    EXPECT_LT(startingBounds(table.bodies[0]).max().y(), 0.004);
    EXPECT_THAT(sceneRefusal(R"("shape": {"volume": "ct.nrrd", "threshold": 900})"),
                AllOf(HasSubstr("ct.nrrd"), HasSubstr("thresholds")));
}

TEST_F(VolumeScene, AStiffnessMapLiesUnderTheRegionsAndScalesWithItsBody) {
    const std::string box =
        R"("shape": {"box": {"min": [1, 0, 0], "max": [1.3, 0.1, 0.1]}}, "material": {"young": 7e3}, )";
    const std::string map = R"("stiffness_map": {"volume": "block.nrrd", "scale": 10,
        "values": [{"at": 0, "young": 1e4}, {"at": 2, "young": 1e8}])";
    Scene scene = open(box + map + R"(, "placement": {"translate": [1.005, 0, 0]}},
        "regions": [{"where": {"box": {"min": [1, 0, 0], "max": [1.05, 1, 1]}}, "material": {"young": 3e3}}])");
    for (const double size : {0.3, 3.0}) {
        setBodySize(scene.bodies[0], size);
        const MaterialGrid grid = voxelizeBody(scene.bodies[0].design, 3000).grid;
        for (const auto& [x, young] : {std::pair(1.02, 3e3), {1.08, 1e6}, {1.15, 1e8}, {1.25, 7e3}}) {
            const auto voxel = std::ranges::find_if(
                grid.voxels, [&, at = x * size / 0.3](const Voxel& v) { return grid.position(v.cell).x() > at; });
            EXPECT_NEAR(voxel->material.young / young, 1, 1e-9) << x;
        }
    }
    EXPECT_THAT(warnings, IsEmpty());
    gridOf(box + map + "}");
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("no tissue of this stiffness map")));
}

TEST_F(VolumeScene, SavingKeepsEveryValue) {
    for (const Scene& scene :
         {openScene(folder / "ct.nrrd", meshes), openScene(folder / "block.nrrd", meshes),
          open(
              R"("shape": {"union": [{"volume": "block.nrrd", "scale": 3, "gap": 0.002, "drop_debris": true, "labels": {
                     "1": {"name": "", "colour": [0.1, 0.2, 0.3], "presence": "hidden"}, "2": {"tissue": "fat", "rigid": true}}}]},
                 "stiffness_map": {"volume": "ct.nrrd", "threshold": {"max": 50}, "values": [{"at": 0.1, "poisson": 0.2}],
                     "placement": {"translate": [0, 1, 0], "rotate": {"axis": [0, 0, 1], "degrees": 180}}})")}) {
        saveScene(scene, folder / "saved.json");
        EXPECT_TRUE(openScene(folder / "saved.json", meshes) == scene);
    }
}

TEST_F(VolumeScene, SlipsAreNamed) {
    const std::string start = R"("shape": {"volume": "block.nrrd", )";
    EXPECT_THAT(sceneRefusal(start + R"("labels": {"thnig": {}}})"), HasSubstr(R"(did you mean "thing")"));
    EXPECT_THAT(sceneRefusal(start + R"("labels": {"1": "bnoe"}})"), HasSubstr(R"(did you mean "bone")"));
    EXPECT_THAT(sceneRefusal(start + R"("labels": {"1": {"poisson": 0.5}}})"), HasSubstr("labels.1.poisson"));
    EXPECT_THAT(sceneRefusal(start + R"("labels": {"1": {"law": "linear"}}})"), HasSubstr("one law"));
    EXPECT_THAT(sceneRefusal(start + R"("labels": {}, "threshold": 1})"), HasSubstr("grey image"));
    EXPECT_THAT(sceneRefusal(start + R"("values": [{"at": 2}, {"at": 1}]})"), HasSubstr("must rise"));
}

TEST(RealVolumes, AreToldApartAndKeepTheirSize) {
    const char* data = std::getenv("SUPPLE_TEST_DATA");
    const auto folder = std::filesystem::path(data == nullptr ? "" : data) / "volumes";
    if (!std::filesystem::exists(folder)) GTEST_SKIP() << "set SUPPLE_TEST_DATA to a folder that holds " << folder;
    for (const auto& [name, labels, depth] : {std::tuple("example_ct.nii.gz", 0, 0.336),
                                              {"example_seg_fast_force_split.nii.gz", 61, 0.336},
                                              {"CTChest4.nrrd", 0, 0.34},
                                              {"Segmentation.seg.nrrd", 7, 0.34},
                                              {"frogtissue.mhd", 25, 0.204}}) {
        const Volume volume = *readMesh(folder / name).volume;
        const Tissues tissues = guessedTissues(volume);
        EXPECT_EQ(tissues.grey ? 0 : count(tissues.rows), labels) << name;
        EXPECT_NEAR(volume.size.z() * volume.spacing().z(), depth, 1e-6) << name;
        if (volume.segments.empty()) continue;
        for (const Tissue& tissue : tissues.rows) EXPECT_TRUE(tissue.young) << tissue.name;
    }
}

}  // namespace
}  // namespace supple::test
