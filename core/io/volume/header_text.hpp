#pragma once

#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// What the text headers of NRRD and MetaImage have in common. Every failure is an InputError.

namespace supple {

/// The lines at the start of a file whose rest may be binary.
class HeaderLines {
public:
    explicit HeaderLines(std::string_view bytes);

    /// As UTF-8, without white space at its ends. Nothing at the end of the file.
    std::optional<std::string> next();
    [[nodiscard]] std::string_view rest() const { return rest_; }
    [[nodiscard]] int number() const { return number_; }

private:
    std::string_view rest_;
    std::size_t size_;
    char lineEnd_ = '\n';
    int number_ = 0;
};

std::string_view trimmed(std::string_view text);
std::vector<std::string_view> wordsOf(std::string_view text, std::string_view separators = " \t");

/// A number with a decimal point or a decimal comma. It may be "nan" or "inf".
std::optional<double> parseDecimal(std::string_view word);

/// The values of a header by key, whatever their case and spacing.
class HeaderFields {
public:
    void add(std::string_view key, std::string_view value);

    [[nodiscard]] bool has(std::string_view key) const;
    [[nodiscard]] const std::string& text(std::string_view key) const;
    /// In lower case, or empty if the key is absent.
    [[nodiscard]] std::string word(std::string_view key) const;
    /// At least `least` of them.
    [[nodiscard]] std::vector<double> numbers(std::string_view key, int least) const;
    [[nodiscard]] double number(std::string_view key, double otherwise) const;
    /// The first of `keys` that the header has, or an empty one.
    [[nodiscard]] std::string_view firstOf(std::initializer_list<std::string_view> keys) const;

    [[noreturn]] void fail(std::string_view key, const std::string& cause) const;

private:
    std::map<std::string, std::string> values_;
};

/// Metres in the unit of length that `name` stands for. No name means millimetres.
std::optional<double> metresIn(std::string_view name);

/// The data files that the value of `key` names: one, a numbered series, or a LIST on the remaining lines.
std::vector<std::string> dataFiles(const HeaderFields& fields, std::string_view key, HeaderLines& lines);

}  // namespace supple
