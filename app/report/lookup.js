const data = JSON.parse(document.getElementById("data").textContent);
const sentence = (key, words = {}) => data.sentences[key].replace(/\{(\w+)\}/g, (_, word) => words[word]);

function ofProposer(number) {
  const [partner, got, ...wishes] = data.got[number];
  const key = partner === null ? "unmatched" : got === null ? "got unlisted" : "got";
  const name = data.proposers[number];
  const lines = [sentence(key, { name, receiver: data.receivers[partner], choice: got })];
  if (data.shared[number]) lines.push(sentence("number", { name, number: data.shared[number] }));
  for (let start = 0; start < wishes.length; start += 5) {
    const [receiver, choice, priority, reason, drawn] = wishes.slice(start, start + 5);
    const words = { name, receiver: data.receivers[receiver], choice, priority, cutoff: data.cutoffs[receiver] };
    lines.push(sentence(data.reasons[reason], { ...words, number: data.numbers[drawn], last: data.last[receiver] }));
  }
  return key === "got" && !wishes.length ? [...lines, sentence("no better", { name })] : lines;
}

function about(typed) {
  const alike = (name) => name.toLowerCase() === typed.trim().toLowerCase();
  for (const matches of [(name) => name === typed, alike]) {
    const [proposer, receiver] = [data.proposers, data.receivers].map((names) => names.findIndex(matches));
    if (proposer >= 0 || receiver >= 0) {
      return [...(proposer >= 0 ? ofProposer(proposer) : []), ...(receiver >= 0 ? [data.seats[receiver]] : [])];
    }
  }
  return typed.trim() ? [sentence("stranger")] : [];
}

document.getElementById("who").oninput = (event) => {
  const paragraphs = about(event.target.value).map((line) => Object.assign(document.createElement("p"), { textContent: line }));
  document.getElementById("told").replaceChildren(...paragraphs);
};
