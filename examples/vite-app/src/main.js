import { Balance } from "./savings.hmd";

const rates = [0, 0.01, 0.03, 0.05, 0.1];
const form = document.querySelector("form");

function show() {
  const table = document.querySelector("tbody");
  table.replaceChildren();
  if (!form.checkValidity()) return;

  const balances = Balance.map(Number(form.years.value), Number(form.deposit.value), rates);
  for (const [index, rate] of rates.entries()) {
    const row = table.insertRow();
    row.insertCell().textContent = rate.toLocaleString("en", { style: "percent" });
    row.insertCell().textContent = balances[index].toFixed(2);
  }
}

form.addEventListener("input", show);
show();
