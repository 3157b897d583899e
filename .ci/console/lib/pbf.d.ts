export { default } from 'pbf';
