#!/bin/bash
# Builds tiny recognisers with Kaldi's own programs, in the layouts that Kaldi and Vosk ship. Each word is one tone, and the
# words that share a tone are told apart by the language model alone. Run it in a folder that holds base.arpa and
# tones.txt (a word and its tone, from 1 to 5, on each line), with Kaldi on the PATH.
set -euo pipefail
tones=5
silence=$((tones + 1))
mkdir lang

# The lexicon. Each word ends in a disambiguation symbol of its own, and these follow the phones and #0.
{ echo '<eps>'; cut -d' ' -f1 tones.txt | LC_ALL=C sort; printf '#0\n<s>\n</s>\n'; } | awk '{ print $1, NR - 1 }' > lang/words.txt
seq $((silence + 1)) $((silence + 1 + $(wc -l < tones.txt))) > disambig.int
awk -v silence=$silence '
    { print 0, NR, $2, $1; print NR, 0, silence + 1 + NR, "<eps>" }
    END { print 0, 0, silence, "<eps>"; print 0, 0, silence + 1, "#0"; print 0 }' tones.txt |
    fstcompile --osymbols=lang/words.txt | fstarcsort --sort_type=olabel > lang/L_disambig.fst
arpa2fst --disambig-symbol='#0' --read-symbol-table=lang/words.txt base.arpa lang/G.fst

# The acoustic model: one state a phone. A tone scores what its filter has above the mean, and silence a constant.
echo "<Topology> <TopologyEntry> <ForPhones> $(seq -s ' ' $silence) </ForPhones>
    <State> 0 <PdfClass> 0 <Transition> 0 0.9 <Transition> 1 0.1 </State> <State> 1 </State>
    </TopologyEntry> </Topology>" > topo
gmm-init-mono topo $tones mono.mdl tree
awk -v n=$tones 'BEGIN {
    print "["
    for (row = 1; row <= n + 1; row++) {
        for (bin = 1; bin <= n; bin++) printf "%f ", (row > n ? 0 : (bin == row) - 1 / n)
        print (row > n ? "2 ]" : "0")
    } }' > filters.mat
cat > nnet.config <<EOF
input-node name=input dim=$tones
component name=scores type=FixedAffineComponent matrix=filters.mat
component-node name=scores component=scores input=input
output-node name=output input=scores
EOF
nnet3-init nnet.config - | nnet3-am-init mono.mdl - final.mdl

vosk_folder() {
    mkdir -p "$1"/{am,conf,graph/phones}
    cp final.mdl "$1/am"
    printf -- '--num-mel-bins=%d\n--dither=0\n--low-freq=0\n' $tones > "$1/conf/fbank.conf"
    printf -- '--acoustic-scale=1.0\n--beam=20\n--lattice-beam=6\n--endpoint.silence-phones=%d\n' $silence > "$1/conf/model.conf"
    { seq -f '%g singleton' $tones; echo $silence nonword; } > "$1/graph/phones/word_boundary.int"
}

# A small Vosk model. Making HCLr.fst renumbers the words, and only Gr.fst keeps the new numbers.
vosk_folder small
fstdeterminizestar lang/L_disambig.fst | fstarcsort |
    fstcomposecontext --context-size=1 --central-position=0 --read-disambig-syms=disambig.int ilabels | fstarcsort > CL.fst
make-h-transducer --disambig-syms-out=small/graph/disambig_tid.int ilabels tree mono.mdl | fstarcsort --sort_type=olabel > H.fst
fstcompose H.fst CL.fst | fstdeterminizestar |
    add-self-loops --disambig-syms=small/graph/disambig_tid.int --self-loop-scale=1 mono.mdl | fstarcsort --sort_type=olabel |
    fstconvert --fst_type=olabel_lookahead --save_relabel_opairs=relabel > small/graph/HCLr.fst
awk 'NR == FNR { new[$1] = $2; next } { print $1, ($2 in new && $1 !~ /s>/ ? new[$2] : $2) }' relabel lang/words.txt > renumbered.txt
fstproject --project_type=output lang/G.fst | fstprint --acceptor --isymbols=lang/words.txt |
    fstcompile --acceptor --isymbols=renumbered.txt --keep_isymbols | fstproject | fstarcsort |
    fstconvert --fst_type=ngram > small/graph/Gr.fst

# The same as Kaldi makes it from a G.fst: only the input labels are renumbered, and words.txt names the others.
cp -r small const
cp lang/words.txt const/graph
fstrelabel --relabel_ipairs=relabel lang/G.fst | fstarcsort | fstconvert --fst_type=const > const/graph/Gr.fst

# A big Vosk model, which rescores the lattices of a compiled graph.
vosk_folder big
mkdir big/rescore
cp lang/words.txt big/graph
cp lang/G.fst big/rescore
compile-graph --read-disambig-syms=disambig.int --self-loop-scale=1 tree mono.mdl lang/L_disambig.fst lang/G.fst big/graph/HCLG.fst
awk 'NR == FNR { id[$1] = $2; next }
    /^-?[0-9]/ { n = split($2, words, " "); $2 = id[words[1]]; for (i = 2; i <= n; i++) $2 = $2 " " id[words[i]] } 1' \
    lang/words.txt FS='\t' OFS='\t' base.arpa > numbers.arpa
id_of() { awk -v word="$1" '$1 == word { print $2 }' lang/words.txt; }
arpa-to-const-arpa --bos-symbol="$(id_of '<s>')" --eos-symbol="$(id_of '</s>')" --unk-symbol="$(id_of '[unk]')" \
    numbers.arpa big/rescore/G.carpa
