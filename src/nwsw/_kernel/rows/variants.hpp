// Lists how an aligned query differs from its target: as the `differences` column (A12G, 5_7del,
// 8_9insT), and as the POS, ID, REF and ALT columns of VCF records. This is the C++ counterpart of
// model/differences.py and formats/variants.py.
//
// An edit is a substitution, insertion or deletion: it replaces a half-open range of the target
// with some of the query's residues.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <tuple>

#include "rows/fields.hpp"

namespace nwsw {

// Calls visit(start, stop, replacement) for each edit, with indices into the aligned target.
template <class Visit>
void for_each_edit(const RowData& row, Visit visit) {
    int64_t i = row.query_from, j = row.target_from;
    for_each_run(row.cigar, [&](int64_t count, char operation) {
        for (int64_t k = 0; operation == 'X' && k < count; ++k)
            visit(j + k, j + k + 1, row.query.letters.substr(size_t(i + k), 1));
        if (operation == 'I') visit(j, j, row.query.letters.substr(size_t(i), size_t(count)));
        if (operation == 'D') visit(j, j + count, std::string_view());
        if (operation != 'D') i += count;
        if (operation != 'I') j += count;
    });
}

inline void write_differences(const RowData& row, RowText& out) {
    const CoordinateMap coordinates = row.target.coordinates;
    const size_t begin = out.size();
    for_each_edit(row, [&](int64_t start, int64_t stop, std::string_view replacement) {
        if (out.size() > begin) out.add(',');
        const int64_t first = coordinates.first(start, stop), last = coordinates.last(start, stop);
        if (start == stop) {
            out.add_number(coordinates.wrapped(coordinates.record_offset(start)));
            out.add('_');
            out.add_number(coordinates.wrapped(coordinates.record_offset(start) + 1));
            out.add("ins");
        } else if (!replacement.empty()) {
            out.add(row.target.letters.at(size_t(start)));
            out.add_number(coordinates.is_minus() ? last : first);
        } else {
            out.add_number(first);
            if ((stop - start) * std::abs(coordinates.step) > 1) {
                out.add('_');
                out.add_number(last);
            }
            out.add("del");
        }
        out.add(replacement);
    });
    if (out.size() == begin) out.add('.');
}

class Variants {
  public:
    // Writes one line for each variant, sorted by position.
    static void write(const RowData& row, RowText& out) {
        // An alignment of gaps alone does not place the query on the target.
        if (row.length == row.gaps) return;
        const CoordinateMap coordinates = row.target.coordinates;
        Variants variants(row.target.record);
        const bool turns_overlap = row.target_to - row.target_from > coordinates.circle_length;
        // A turn is one end-to-end copy of a circular target. The last turn goes first, because it
        // has the lower positions, unless the alignment is longer than the circle.
        for (int64_t turn = coordinates.turn(row.target_to - 1); turn >= 0; --turn) {
            const int64_t turn_start = turn * coordinates.circle_length;
            for_each_edit(row, [&](int64_t start, int64_t stop, std::string_view replacement) {
                coordinates.split_at_origin(
                    start, stop, [&](int64_t piece_turn, int64_t from, int64_t to) {
                        if (piece_turn != turn) return;
                        variants.add(coordinates.record_offset(from - turn_start),
                                     coordinates.record_offset(to - turn_start), replacement);
                    });
            });
            if (turns_overlap || !turn) variants.end_turn();
        }
        variants.write_records(out);
    }

  private:
    struct Variant {
        int64_t start, stop;
        std::string replacement;

        auto key() const { return std::tie(start, stop, replacement); }
    };

    explicit Variants(std::string_view target) : target_(target) { pending_.reserve(16); }

    // VCF allows only A, C, G, T and N.
    static char vcf_base(char letter) {
        if (letter == 'U') return 'T';
        return letter == 'A' || letter == 'C' || letter == 'G' || letter == 'T' ? letter : 'N';
    }
    // As VCF specifies, an ambiguity code in REF becomes the first base that it stands for.
    char reference_base(int64_t index) const {
        constexpr std::string_view ambiguity_codes = "RYSWKMBDHV", first_bases = "ACCAGACAAA";
        const char letter = target_.at(size_t(index));
        if (vcf_base(letter) != 'N') return vcf_base(letter);
        return ambiguity_codes.find(letter) == ambiguity_codes.npos
                   ? 'N'
                   : first_bases[ambiguity_codes.find(letter)];
    }

    // Left-aligns and trims a variant, keeping an anchor base for an indel (Tan et al., 2015).
    // Returns nothing if the variant does not change the reference.
    std::optional<Variant> normalised(Variant edit) const {
        auto& [start, stop, replacement] = edit;
        bool equals_reference = stop - start == int64_t(replacement.size());
        for (int64_t index = start; equals_reference && index < stop; ++index)
            equals_reference = reference_base(index) == replacement[size_t(index - start)];
        if (equals_reference) return std::nullopt;
        // Drop a shared last base; if either allele is then empty, extend both to the left.
        while (true) {
            if (stop > start && !replacement.empty() &&
                reference_base(stop - 1) == replacement.back()) {
                --stop;
                replacement.pop_back();
            } else if ((stop == start || replacement.empty()) && start) {
                replacement.insert(replacement.begin(), reference_base(--start));
            } else {
                break;
            }
        }
        // At the very start of the target, the anchor is the base after the indel.
        if (stop == start || replacement.empty()) {
            if (size_t(stop) < target_.size()) replacement += reference_base(stop);
            ++stop;
        }
        size_t shared_prefix = 0;
        for (; stop - start > 1 && replacement.size() - shared_prefix > 1 &&
               reference_base(start) == replacement[shared_prefix];
             ++shared_prefix)
            ++start;
        replacement.erase(0, shared_prefix);
        return edit;
    }

    // Adds an edit, merged with any earlier ones that it overlaps once it is left-aligned.
    void add(int64_t start, int64_t stop, std::string_view replacement) {
        Variant edit = {start, stop, {}};
        for (const char letter : replacement) edit.replacement += vcf_base(letter);
        std::optional<Variant> normal_form;
        while ((normal_form = normalised(edit)) && !pending_.empty() &&
               normal_form->start < pending_.back().second.stop) {
            Variant previous = std::move(pending_.back().first);
            pending_.pop_back();
            for (int64_t index = previous.stop; index < edit.start; ++index)
                previous.replacement += reference_base(index);
            edit = {previous.start, edit.stop, previous.replacement + edit.replacement};
        }
        if (normal_form) pending_.emplace_back(std::move(edit), std::move(*normal_form));
    }

    void end_turn() {
        for (auto& [aligned, edit] : pending_) records_.push_back(std::move(edit));
        pending_.clear();
    }

    void write_records(RowText& out) {
        std::sort(records_.begin(), records_.end(),
                  [](const Variant& a, const Variant& b) { return a.key() < b.key(); });
        const auto end =
            std::unique(records_.begin(), records_.end(),
                        [](const Variant& a, const Variant& b) { return a.key() == b.key(); });
        records_.erase(end, records_.end());
        for (const Variant& edit : records_) {
            out.add_number(edit.start + 1);
            out.add("\t.\t");
            for (int64_t index = edit.start; index < std::min(edit.stop, int64_t(target_.size()));
                 ++index)
                out.add(reference_base(index));
            out.add('\t');
            out.add(edit.replacement);
            out.add('\n');
        }
    }

    const std::string_view target_;
    // The variants of the current turn, each as aligned and as normalised.
    std::vector<std::pair<Variant, Variant>> pending_;
    std::vector<Variant> records_;
};

}  // namespace nwsw
