#include "proteins/changes.hpp"

#include <map>
#include <set>

#include "proteins/coding.hpp"

namespace nwsw {
namespace {

using Texts = std::vector<std::string>;

std::vector<Lap> laps_of(const RowData& row) {
    const auto size = int64_t(row.target.record.size());
    const CoordinateMap circle = row.target.coordinates;
    // A trimmed circle's poor ends are put back at its origin, as missing data.
    const int64_t trimmed = circle.circle_length ? size - circle.circle_length : 0;
    const int64_t begin = circle.record_offset(row.target_from),
                  end = circle.record_offset(row.target_to) +
                        trimmed * circle.turn(std::max<int64_t>(row.target_to - 1, 0));
    std::vector<Lap> laps;
    for (int64_t start = begin; start < end; start += size)
        laps.push_back({row.target.record, start, end - start, {}});
    if (laps.empty()) return laps;

    std::vector<std::ptrdiff_t> before_the_origin(laps.size());
    const auto add = [&](int64_t start, int64_t stop, std::string_view letters) {
        do {
            const size_t lap = std::min(size_t((start - begin) / size), laps.size() - 1);
            const int64_t origin = start - start % size,
                          cut = std::min({stop, origin + size, laps[lap].start + size});
            laps[lap].edits.push_back({start - origin, cut - origin, std::string(letters)});
            before_the_origin[lap] += origin <= laps[lap].start;
            start = cut;
        } while (start < stop);
    };
    int64_t i = row.query_from, j = begin;
    const auto add_run = [&](int64_t count, char kind) {
        for (int64_t k = 0; (kind == 'X' || kind == 'M') && k < count; ++k)
            add(j + k, j + k + 1,
                kind == 'M' ? std::string_view(&unknown, 1)
                            : row.query.letters.substr(size_t(i + k), 1));
        if (kind == 'I') add(j, j, row.query.letters.substr(size_t(i), size_t(count)));
        if (kind == 'D') add(j, j + count, {});
        if (kind != 'D') i += count;
        if (kind != 'I') j += count;
    };
    int64_t next_origin = circle.record_offset(circle.circle_length);
    for_each_run(row.cigar, [&](int64_t count, char kind) {
        while (trimmed && kind != 'I' && j + count > next_origin) {
            const int64_t before = next_origin - j;
            if (before) add_run(before, kind);
            count -= before;
            for (; j < next_origin + trimmed; ++j) add(j, j + 1, std::string_view(&unknown, 1));
            next_origin += size;
        }
        add_run(count, kind);
    });
    for (size_t lap = 0; lap < laps.size(); ++lap) {
        std::vector<Edit>& edits = laps[lap].edits;
        std::rotate(edits.begin(), edits.begin() + before_the_origin[lap], edits.end());
    }
    return laps;
}

// Whole codons of the target, and what the query has in their place.
class Window {
  public:
    using Next = std::vector<Edit>::const_iterator;

    Window(const Coding& coding, Next& next, Next end)
        : coding_(coding),
          next_(next),
          first_(next),
          end_(end),
          start_(next->start / 3 * 3),
          stop_(start_) {
        reach(stop_);
    }

    bool is_shifted() const { return new_.size() % 3; }

    bool widen() {
        if (stop_ == coding_.size ||
            (next_ == end_ && coding_.bases(stop_, stop_ + 1)[0] == unknown))
            return false;
        reach(stop_ + 3);
        return true;
    }

    std::string first_to_change() {
        size_t end = old_.size();
        if (stop_ < coding_.size) end = std::min(end, new_.size() / 3 * 3);
        for (; unchanged_ < end; unchanged_ += 3) {
            const char a = residue(old_, unchanged_), b = residue(new_, unchanged_);
            if (a != b && a != unknown && b != unknown) return a + number(unchanged_ / 3);
        }
        return "";
    }

    Texts changes() const {
        const std::string a = residues(old_), b = residues(new_);
        const size_t shorter = std::min(a.size(), b.size());
        const bool is_even = a.size() == b.size();
        size_t left = 0, right = 0;
        while (left < shorter && a[left] == b[left]) ++left;
        while (!is_even && left + right < shorter &&
               a[a.size() - 1 - right] == b[b.size() - 1 - right])
            ++right;
        const size_t paired = shorter - right;
        Texts texts;
        for (size_t k = 0; k < paired; ++k) {
            if (a[k] == unknown || b[k] == unknown) continue;
            if (a[k] != b[k])
                texts.push_back(a[k] + number(k) + b[k]);
            else if (is_even && old_.compare(3 * k, 3, new_, 3 * k, 3))
                texts.push_back(a[k] + number(k) + '=');
        }
        const bool is_past_the_stop = stop_ == coding_.size && paired && b[paired - 1] == '*';
        if (a.size() > b.size()) {
            const size_t last = a.size() - right - 1;
            texts.push_back(number(paired) + (last > paired ? '_' + number(last) : "") + "del");
        } else if (a.size() < b.size() && !is_past_the_stop) {
            std::string letters = b.substr(paired, b.size() - right - paired);
            if (const size_t stop = letters.find('*'); stop != letters.npos)
                letters.resize(stop + 1);
            std::replace(letters.begin(), letters.end(), unknown, 'X');
            texts.push_back(std::to_string(start_ / 3 + int64_t(paired)) + '_' + number(paired) +
                            "ins" + letters);
        }
        return texts;
    }

  private:
    void reach(int64_t stop) {
        int64_t done = stop_;
        for (; next_ != end_ && (next_->start < stop || next_ == first_); ++next_) {
            new_ += coding_.bases(done, next_->start) + next_->letters;
            done = next_->stop;
            stop = std::max(stop, (done + 2) / 3 * 3);
        }
        new_ += coding_.bases(done, stop);
        old_ += coding_.bases(stop_, stop);
        stop_ = stop;
    }

    // Zero for a codon that is lost.
    char residue(std::string_view bases, size_t at) const {
        const std::string_view codon = bases.substr(std::min(at, bases.size()), 3);
        if (codon.size() < 3 && codon.find(unknown) == codon.npos) return 0;
        return coding_.residue(start_ + int64_t(at), codon);
    }

    std::string residues(std::string_view bases) const {
        std::string letters;
        for (size_t at = 0; at < bases.size(); at += 3) letters += residue(bases, at);
        return letters;
    }

    std::string number(size_t residue) const {
        return std::to_string(start_ / 3 + int64_t(residue) + 1);
    }

    const Coding& coding_;
    Next& next_;
    const Next first_, end_;
    int64_t start_, stop_;
    std::string old_, new_;
    size_t unchanged_ = 0;
};

Texts changes_of(const Coding& coding, const std::vector<Edit>& edits) {
    constexpr int codons_to_recover = 5;
    Texts texts;
    for (auto next = edits.begin(); next != edits.end();) {
        Window window(coding, next, edits.end());
        for (int waited = 0; waited < codons_to_recover; ++waited)
            if (!window.is_shifted() || !window.widen()) break;
        while (window.is_shifted()) {
            const std::string residue = window.first_to_change();
            if (!residue.empty()) texts.push_back(residue + "fs");
            if (!residue.empty() || !window.widen()) return texts;
        }
        for (const std::string& text : window.changes()) {
            texts.push_back(text);
            if (text.back() == '*') return texts;
        }
    }
    return texts;
}

}  // namespace

void write_protein_changes(const RowData& row, RowText& out) {
    std::set<std::string> written;
    for (const Lap& lap : row.identities < row.length ? laps_of(row) : std::vector<Lap>()) {
        const Genes& genes = row.genes();
        std::map<size_t, std::vector<size_t>> nearby;
        for (size_t number = 0; number < lap.edits.size(); ++number)
            genes.for_each_near(lap.edits[number].start, lap.edits[number].stop, [&](size_t gene) {
                std::vector<size_t>& numbers = nearby[gene];
                if (numbers.empty() || numbers.back() != number) numbers.push_back(number);
            });
        for (const auto& [gene, numbers] : nearby) {
            const Coding coding(genes[gene], lap);
            for (const std::string& text : changes_of(coding, coding.edits(numbers))) {
                const auto [whole, is_new] = written.insert(genes[gene].prefix + text);
                if (is_new && written.size() > 1) out.add(',');
                if (is_new) out.add(*whole);
            }
        }
    }
    if (written.empty()) out.add('.');
}

}  // namespace nwsw
