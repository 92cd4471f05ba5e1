// The build reads an import of a grammar or an input as its text.

declare module "*.cky" {
  const text: string;
  export default text;
}

declare module "*.txt" {
  const text: string;
  export default text;
}
