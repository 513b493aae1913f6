#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <set>
#include <valijson/adapters/nlohmann_json_adapter.hpp>
#include <valijson/schema_parser.hpp>
#include <valijson/validator.hpp>

#include "core/format/record_json.hpp"
#include "core/format/schema.hpp"
#include "core/io/mesh_reader.hpp"
#include "core/io/text.hpp"
#include "tests/formats/parsers.hpp"
#include "tests/support/test_data.hpp"

namespace supple {
namespace {

using Pointer = Json::json_pointer;

void forEachValue(const Json& value, const std::function<void(const Json&, const Pointer&)>& visit,
                  const Pointer& at = Pointer()) {
    visit(value, at);
    if (value.is_primitive()) return;
    for (const auto& item : value.items()) forEachValue(item.value(), visit, at / item.key());
}

Json replaced(Json document, const Pointer& at, const Json& value) {
    document[at] = value;
    return document;
}

class SceneSchema : public testing::Test {
protected:
    SceneSchema() {
        const nlohmann::json document(source);
        valijson::SchemaParser().populateSchema(valijson::adapters::NlohmannJsonAdapter(document), schema);
        for (const std::string& text : exampleScenes()) examples.push_back(parseJson(text));
    }

    bool validates(const Json& scene) {
        const nlohmann::json document(scene);
        return validator.validate(schema, valijson::adapters::NlohmannJsonAdapter(document), nullptr);
    }

    /// Empty if the reader accepts it.
    std::string complaint(const Json& scene) {
        try {
            readScene(JsonValue(scene), context);
            return "";
        } catch (const InputError& error) {
            return error.what();
        }
    }

    Json resaved(const Json& scene) { return toJson(readScene(JsonValue(scene), context), {context.folder}); }

    void expectAgreement(const Json& scene) {
        // What needs a sum, a comparison or a file is beyond a schema.
        constexpr std::array beyond{R"("max" must be above)", "a direction needs", "no such file", "one law",
                                    "must be later"};
        const std::string cause = complaint(scene);
        if (std::ranges::any_of(beyond, [&](const char* words) { return cause.find(words) != std::string::npos; }))
            return;
        EXPECT_EQ(validates(scene), cause.empty()) << scene.dump() << '\n' << cause;
    }

    /// Each end of each range in the schema, and a number on either side of it.
    [[nodiscard]] std::set<double> edges() const {
        std::set<double> numbers{-1e30, 1e30};
        forEachValue(source, [&](const Json& value, const Pointer& at) {
            if (at.empty() || !value.is_number() || !at.back().ends_with("imum")) return;
            const double end = value;
            const double step = end >= 2 && end < 1e7 ? 1 : std::max(0.01 * std::abs(end), 1e-12);
            numbers.insert({end - step, end, end + step});
        });
        return numbers;
    }

    Json source = sceneSchema();
    valijson::Schema schema;
    valijson::Validator validator;
    std::vector<Json> examples;
    MeshLibrary meshes;
    ReadContext context{testData("."), meshes};
};

TEST_F(SceneSchema, TheExamplesAndSamplesAreValidAsWrittenAndAsSaved) {
    for (const Json& scene : examples) {
        EXPECT_TRUE(validates(scene)) << scene.dump();
        EXPECT_TRUE(validates(resaved(scene))) << resaved(scene).dump();
    }
    for (const auto& sample : std::filesystem::directory_iterator(testData("../../assets/scenes"))) {
        EXPECT_TRUE(validates(parseJson(readText(sample.path())))) << sample.path();
    }
}

TEST_F(SceneSchema, AVersion1SceneIsValidAndLosesNothingOnSaving) {
    const Json old = parseJson(readText(testData("version1.json")));
    EXPECT_TRUE(validates(old));
    for (const auto& change : nlohmann::json::diff(old, resaved(old))) EXPECT_EQ(change["op"], "add") << change.dump();
}

TEST_F(SceneSchema, TheDocsSayWhatIsDeclared) {
    EXPECT_TRUE(readText(testData("../../docs/scene.schema.json")) == formatJson(source, schemaLineWidth))
        << "run ./dev docs";
    EXPECT_TRUE(readText(testData("../../docs/scene-keys.md")) == pageOfKeys()) << "run ./dev docs";
}

TEST_F(SceneSchema, ThePageOfKeysNamesTheFormsOfEachObject) {
    const std::string page = pageOfKeys();
    EXPECT_THAT(page, testing::HasSubstr("**zone** | | | | It has one of `box` or `sphere`."));
    EXPECT_THAT(page, testing::HasSubstr("**muscle** | | | | It has one of `where` or `stroke`."));
}

TEST_F(SceneSchema, ItAgreesWithTheReaderOnTypesRangesAndRequiredKeys) {
    const Json types = parseJson(R"([true, "text", 0.25, [], {}])");
    const std::set<double> numbers = edges();
    for (const Json& scene : examples) {
        forEachValue(scene, [&](const Json& value, const Pointer& at) {
            if (value.is_object()) expectAgreement(replaced(scene, at / "nonsense", 1));
            if (at.empty()) return;
            for (const Json& other : types) expectAgreement(replaced(scene, at, other));
            expectAgreement(scene.patch(Json::array({{{"op", "remove"}, {"path", at.to_string()}}})));
            if (!value.is_number() || at.back() == "1" || at.back() == "2" || at.back() == "supple") return;
            for (const double number : numbers) {
                const bool whole = std::abs(number) < 1e9 && number == std::floor(number);
                expectAgreement(replaced(scene, at, whole ? Json(static_cast<int>(number)) : Json(number)));
            }
        });
    }
}

}  // namespace
}  // namespace supple
