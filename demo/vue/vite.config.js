import vue from "@vitejs/plugin-vue";

const isCustomElement = (tag) => /^measures?-/.test(tag);

export default { plugins: [vue({ template: { compilerOptions: { isCustomElement } } })] };
