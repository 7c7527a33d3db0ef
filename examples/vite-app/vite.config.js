import mexec from "mexec/vite";

export default {
  plugins: [mexec({ batch: true })],
};
