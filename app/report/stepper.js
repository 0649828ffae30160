const steps = document.querySelectorAll(".step");
if (steps.length) {
  const [controls, slider, previous, next] = ["controls", "step", "previous", "next"].map((id) =>
    document.getElementById(id),
  );
  const show = (number) => {
    slider.value = number;
    steps.forEach((step, index) => (step.hidden = index + 1 !== number));
    previous.disabled = number === 1;
    next.disabled = number === steps.length;
  };
  previous.onclick = () => show(slider.valueAsNumber - 1);
  next.onclick = () => show(slider.valueAsNumber + 1);
  slider.oninput = () => show(slider.valueAsNumber);
  controls.hidden = false;
  show(1);
}
