#include "core/advice/units/unit.h"

#include "core/model/names.h"
#include "core/model/number_text.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace diceflow {
namespace {

using WordPair = std::pair<std::string_view, std::string_view>;

constexpr auto unitSynonyms = std::to_array<WordPair>({
    {"people", "person"}, {"s", "second"},
    {"sec", "second"},    {"min", "minute"},
    {"h", "hour"},        {"hr", "hour"},
    {"d", "day"},         {"wk", "week"},
    {"mo", "month"},      {"y", "year"},
    {"yr", "year"},       {"m", "metre"},
    {"meter", "metre"},   {"l", "litre"},
    {"liter", "litre"},   {"kg", "kilogram"},
    {"g", "gram"},        {"children", "child"},
    {"mice", "mouse"},    {"bacteria", "bacterium"},
    {"feet", "foot"},     {"1", ""},
    {"unitless", ""},     {"dimensionless", ""},
    {"dmnl", ""},         {"fraction", ""},
    {"none", ""},         {"-", ""},
    {"deg", "degree"},    {"men", "man"},
    {"women", "woman"},
});

constexpr auto derivedUnits = std::to_array<WordPair>(
    {{"newton", "kg*m/s^2"}, {"joule", "kg*m^2/s^2"}, {"watt", "kg*m^2/s^3"}});

constexpr auto unitSigns = std::to_array<WordPair>({{"·", "*"},
                                                    {"×", "*"},
                                                    {"²", "^2"},
                                                    {"³", "^3"},
                                                    {"⁻¹", "^-1"},
                                                    {" per ", "/"},
                                                    {" Per ", "/"}});

/// What a word has in common with its plural: `wolf` and `wolves`, `virus` and `viruses`.
std::string stemOf(std::string word) {
    const auto endsLikePlural = [&word] {
        const char before = word[word.size() - 2];
        return word.back() == 's' || (word.back() == 'e' && std::string_view("sxzhivo").find(
                                                                before) != std::string::npos);
    };
    while (word.size() > 2 && endsLikePlural()) {
        word.pop_back();
    }
    if (word.size() > 2) {
        word.back() = word.back() == 'i' ? 'y' : word.back() == 'v' ? 'f' : word.back();
    }
    return word;
}

/// The same key for every spelling of a unit; empty for a pure number.
std::string unitKey(std::string_view word) {
    const std::string folded = foldedName(word);
    for (const auto& [synonym, meaning] : unitSynonyms) {
        // One letter and an s is another unit: `ms`.
        if (folded == synonym || (synonym.size() > 1 && folded == std::string(synonym) + "s")) {
            return stemOf(std::string(meaning));
        }
    }
    return stemOf(folded);
}

class UnitReader {
public:
    explicit UnitReader(std::string_view text) : m_rest(text) {}

    std::optional<Unit> whole() {
        const auto unit = product();
        return trimmed(m_rest).empty() ? unit : std::nullopt;
    }

private:
    bool skip(char sign) {
        m_rest = trimmed(m_rest);
        const bool found = m_rest.starts_with(sign);
        m_rest.remove_prefix(found ? 1 : 0);
        return found;
    }

    std::string_view word() {
        const std::string_view found = m_rest.substr(0, m_rest.find_first_of("*/^()"));
        m_rest.remove_prefix(found.size());
        return trimmed(found);
    }

    std::optional<Unit> product() {
        Unit unit;
        for (bool divides = skip('/');;) {
            const auto next = factor();
            if (!next) {
                return std::nullopt;
            }
            unit = divides ? unit / *next : unit * *next;
            divides = skip('/');
            if (!divides && !skip('*')) {
                return unit;
            }
        }
    }

    std::optional<Unit> factor() {
        std::optional<Unit> base;
        if (skip('(')) {
            base = product();
            base = skip(')') ? base : std::nullopt;
        } else if (const std::string_view name = word(); !name.empty()) {
            base = Unit::named(name);
        }
        if (!base || !skip('^')) {
            return base;
        }
        const bool wrapped = skip('(');
        const auto exponent = parseNumber(word());
        return exponent && (!wrapped || skip(')')) ? std::optional(base->raisedTo(*exponent))
                                                   : std::nullopt;
    }

    std::string_view m_rest;
};

} // namespace

std::optional<Unit> Unit::parse(std::string_view text) {
    constexpr std::size_t longestUnit = 200;
    if (text.size() > longestUnit) {
        return std::nullopt;
    }
    std::string plain = " " + std::string(text);
    for (const auto& [sign, meaning] : unitSigns) {
        for (std::size_t at = plain.find(sign); at != std::string::npos; at = plain.find(sign)) {
            plain.replace(at, sign.size(), meaning);
        }
    }
    return UnitReader(plain).whole();
}

Unit Unit::named(std::string_view word) {
    const std::string key = unitKey(word);
    for (const auto& [derived, meaning] : derivedUnits) {
        if (key == stemOf(std::string(derived))) {
            return parse(meaning).value_or(Unit{});
        }
    }
    Unit unit;
    if (!key.empty()) {
        unit.m_powers[key] = {1, std::string(word)};
    }
    return unit;
}

Unit Unit::operator*(const Unit& other) const {
    Unit product = *this;
    for (const auto& [key, power] : other.m_powers) {
        const auto [own, isNew] = product.m_powers.emplace(key, power);
        own->second.exponent += isNew ? 0 : power.exponent;
        if (std::abs(own->second.exponent) < 1e-6) {
            product.m_powers.erase(own);
        }
    }
    return product;
}

Unit Unit::raisedTo(double exponent) const {
    Unit raised = *this;
    for (auto& [key, power] : raised.m_powers) {
        power.exponent *= exponent;
    }
    return Unit{} * raised;
}

bool Unit::isPowerOf(const Unit& base) const {
    return std::ranges::all_of(
        m_powers, [&base](const auto& power) { return base.m_powers.contains(power.first); });
}

bool Unit::isSimple() const {
    return m_powers.size() == 1 && m_powers.begin()->second.exponent == 1;
}

std::string Unit::text() const {
    std::string above;
    std::string below;
    for (const auto& [key, power] : m_powers) {
        std::string& side = power.exponent > 0 ? above : below;
        const double size = std::abs(power.exponent);
        side += (side.empty() ? "" : "*") + power.spelling +
                (size == 1 ? "" : "^" + roundedText(size, 3));
    }
    if (below.find('*') != std::string::npos) {
        below = "(" + below + ")";
    }
    return (above.empty() ? "1" : above) + (below.empty() ? "" : "/" + below);
}

} // namespace diceflow
