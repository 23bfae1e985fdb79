#include "long_pair/shared_words.hpp"

#include <algorithm>
#include <cmath>

namespace nwsw {
namespace {

// Beyond this many, the letters are not nucleotides with a few ambiguity codes.
int bits_per_letter(size_t letters) { return letters > 16 ? 4 : 2; }

// The first word with each hash, behind a filter that is small enough for the cache.
class WordTable {
  public:
    struct Slot {
        uint32_t check = 0, word = 0;  // word + 1, so that 0 is an empty slot
    };

    explicit WordTable(size_t words)
        : bits_(int(std::log2(double(words) + 1) + 1.5)),
          slots_(size_t{1} << bits_),
          filter_(size_t{1} << bits_) {}

    static uint64_t hash(uint64_t key) { return (key + 1) * 0x9e3779b97f4a7c15; }

    bool may_hold(uint64_t hash) const { return filter_[hash >> (64 - bits_)] & mark(hash); }

    Slot& slot(uint64_t hash) {
        size_t at = hash >> (64 - bits_);
        while (slots_[at].word && slots_[at].check != check(hash))
            at = (at + 1) & (slots_.size() - 1);
        return slots_[at];
    }

    // Returns the first word with this hash.
    uint32_t add(uint64_t hash, uint32_t word) {
        filter_[hash >> (64 - bits_)] |= mark(hash);
        Slot& found = slot(hash);
        if (!found.word) found = {check(hash), word + 1};
        return found.word - 1;
    }

  private:
    static uint32_t check(uint64_t hash) { return uint32_t(hash >> 12); }
    uint8_t mark(uint64_t hash) const { return uint8_t(1 << (hash >> (61 - bits_) & 7)); }

    const int bits_;
    std::vector<Slot> slots_;
    std::vector<uint8_t> filter_;
};

}  // namespace

int SharedWords::length_for(int64_t size, size_t letters) {
    return int((std::log2(double(size) + 1) + 8) / bits_per_letter(letters) + 0.5);
}

SharedWords::SharedWords(const Costs& costs, Text down, Text across, int length, size_t letters)
    : length(length),
      words(size_t(down.size / length)),
      costs_(costs),
      down_(down),
      across_(across) {
    const int bits = bits_per_letter(letters);
    const uint64_t mask = (uint64_t{1} << bits * length) - 1;
    const uint8_t* const code = costs.code;

    WordTable table(words.size());
    std::vector<uint32_t> first_alike(words.size());
    for (uint32_t word = 0; word < words.size(); ++word) {
        uint64_t key = 0;
        for (int at = 0; at < length; ++at)
            key = (key << bits) + code[down.bytes[int64_t(word) * length + at]];
        first_alike[word] = table.add(WordTable::hash(key & mask), word);
    }

    const int64_t lowest = std::min<int64_t>(across.size - down.size, 0),
                  highest = std::max<int64_t>(across.size - down.size, 0);
    uint64_t key = 0;
    for (int64_t at = 0; at < across.size; ++at) {
        key = (key << bits) + code[across.bytes[at]];
        const uint64_t hash = WordTable::hash(key & mask);
        if (!table.may_hold(hash) || at + 1 < length) continue;
        const int64_t found = table.slot(hash).word, column = at + 1 - length;
        if (!found) continue;
        Word& word = words[size_t(found - 1)];
        const int64_t diagonal = column - (found - 1) * length;
        const auto distance =
            int32_t(std::max<int64_t>({lowest - diagonal, diagonal - highest, 0}));
        word.second_nearest = std::min(word.second_nearest, std::max(word.nearest, distance));
        if (distance < word.nearest) word = {distance, word.second_nearest, int32_t(column)};
    }

    // To follow each copy of a repeated word would take the square of their number.
    for (size_t word = 0; word < words.size(); ++word) {
        Word& first = words[first_alike[word]];
        if (first_alike[word] != word && first.nearest != nowhere) words[word] = first = {0, 0, 0};
    }
}

// The longest increasing subsequence, by patience sorting.
std::vector<Cell> SharedWords::anchors_in_order() const {
    std::vector<int32_t> tails, before(words.size());
    const auto column = [&](int32_t word) { return words[size_t(word)].column; };
    for (int32_t word = 0; size_t(word) < words.size(); ++word) {
        if (words[size_t(word)].nearest == nowhere || words[size_t(word)].second_nearest != nowhere)
            continue;
        const auto lies_before = [&](int32_t other) { return column(other) < column(word); };
        const auto place = tails.empty() || lies_before(tails.back())
                               ? tails.end()
                               : std::partition_point(tails.begin(), tails.end(), lies_before);
        before[size_t(word)] = place == tails.begin() ? -1 : place[-1];
        if (place == tails.end())
            tails.push_back(word);
        else
            *place = word;
    }
    std::vector<Cell> anchors;
    for (int32_t word = tails.empty() ? -1 : tails.back(); word >= 0; word = before[size_t(word)])
        anchors.push_back({int64_t(word) * length, column(word)});
    std::reverse(anchors.begin(), anchors.end());
    return anchors;
}

std::vector<Stretch> SharedWords::chain(Score best_pair) const {
    bool is_best[256];
    for (int byte = 0; byte < 256; ++byte)
        is_best[byte] = costs_.pair[costs_.code[byte] * (costs_.letters + 1)] == best_pair;
    const auto agree = [&](int64_t row, int64_t column) {
        const uint8_t a = down_.bytes[row], b = across_.bytes[column];
        return (a == b || costs_.code[a] == costs_.code[b]) && is_best[a];
    };

    std::vector<Stretch> stretches;
    Cell reached = {0, 0};
    for (Cell start : anchors_in_order()) {
        if (start.row < reached.row || start.column < reached.column) continue;
        Cell end = start;
        while (end.row < down_.size && end.column < across_.size && agree(end.row, end.column))
            end = {end.row + 1, end.column + 1};
        while (start.row > reached.row && start.column > reached.column &&
               agree(start.row - 1, start.column - 1))
            start = {start.row - 1, start.column - 1};
        if (end.row - start.row < length) continue;
        stretches.push_back({start, end.row - start.row});
        reached = end;
    }
    return stretches;
}

}  // namespace nwsw
