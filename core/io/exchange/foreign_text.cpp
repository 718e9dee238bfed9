#include "core/io/exchange/foreign_text.h"

#include "core/io/text.h"
#include "core/model/names.h"

#include <QRegularExpression>

#include <algorithm>
#include <array>

namespace diceflow {
namespace {

struct NamedColour {
    std::string_view name;
    std::uint32_t value;
};

constexpr std::array<NamedColour, 20> namedColours{
    {{"black", 0x000000},  {"silver", 0xC0C0C0}, {"red", 0xFF0000},    {"deeppink", 0xFF1493},
     {"brown", 0xA52A2A},  {"orange", 0xFFA500}, {"gold", 0xFFD700},   {"olive", 0x808000},
     {"green", 0x008000},  {"teal", 0x008080},   {"blue", 0x0000FF},   {"magenta", 0xFF00FF},
     {"gray", 0x808080},   {"grey", 0x808080},   {"purple", 0x800080}, {"navy", 0x000080},
     {"maroon", 0x800000}, {"lime", 0x00FF00},   {"aqua", 0x00FFFF},   {"fuchsia", 0xFF00FF}}};

} // namespace

std::string plainNote(std::string_view text) {
    constexpr auto anyCase = QRegularExpression::CaseInsensitiveOption;
    static const QRegularExpression lineEnd("<br[^<>]*>|</(p|div|li|h\\d|tr)>", anyCase);
    static const QRegularExpression tag(
        "</"
        "?(a|b|i|u|p|div|span|font|li|ul|ol|h\\d|em|strong|sub|sup|img|table|tbody|tr|td|html|body|"
        "head|meta|pre|blockquote)(\\s[^<>]*)?/?>",
        anyCase);
    QString note = toQt(text);
    note.replace("\\n", "\n").replace(lineEnd, "\n").remove(tag);
    note.replace("&nbsp;", " ").replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"");
    return note.replace("&#39;", "'").replace("&amp;", "&").trimmed().toStdString();
}

std::optional<Colour> colourFromCss(std::string_view text) {
    const std::string name = foldedName(trimmed(text));
    std::uint32_t value = 0;
    if (const auto* named = std::ranges::find(namedColours, name, &NamedColour::name);
        named != namedColours.end()) {
        value = named->value;
    } else if (name.starts_with('#') && name.size() == 4) {
        value = toQt(std::string{name[1], name[1], name[2], name[2], name[3], name[3]})
                    .toUInt(nullptr, 16);
    } else if (name.starts_with('#') && name.size() == 7) {
        value = toQt(name.substr(1)).toUInt(nullptr, 16);
    }
    // White would vanish on a light canvas, where it had a fill behind it.
    return value == 0 || value == 0xFFFFFF ? std::nullopt : std::optional(Colour{value});
}

std::string cssOfColour(std::optional<Colour> colour) {
    const auto value = static_cast<std::uint32_t>(colour.value_or(Colour{}));
    const auto* named = std::ranges::find(namedColours, value, &NamedColour::value);
    return named != namedColours.end() ? std::string(named->name)
                                       : QString::asprintf("#%06x", value).toStdString();
}

std::vector<std::string_view> splitAt(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> parts;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        if (const std::string_view part = trimmed(text.substr(start, end - start)); !part.empty()) {
            parts.push_back(part);
        }
        start = end + 1;
    }
    return parts;
}

} // namespace diceflow
